"""What "Copy link" gave in each release, and the commands that the page then showed."""

FROM_F85919F = (
    "#ZVHRTsMwDPyVKE8gytStG6BK-xLGQ9a6jSGNIyejTNP-Hafb2ICn-C7x3dk56NiAB13rNGJM0OpCGMaQh"
    "AqGzaA6R8RRrVWl0Kv5bLYoN54hgEnq7nR5rw5qS19KBYqzvXpYq7lSPBVlvSzVceNFt4WQrK6fxAHEqNbP"
    "2QzE6VWfdNZL_VZo4mSpZxMsNrpOvINCJ7OVhkgOc0IKCclHXR_0ANHm03gcTMqD9ExjMaLPD4NxkCZ2Iei"
    "d0Kd4kdx9XqqOWHpzq9vqY3G2EVEL2Nt8UWEeoHOmF8DgELr1yzAI94kwCoeRBGxNzF5Mu8l9QP_YyZp2nN"
    "n59P53ouiwARZA3Bh9k6QaupykZTPmIDHtXe6xJjX26lqVxXw1iYZJxUwAvJTlbPXHr5oCNh_9KV6t_yXMg"
    "RLTh9SdcRGuGzvDaE1L488G3Xk7-W8D5hHL8naI0MoQx-M3"
)

FROM_7458498 = (
    "http://127.0.0.1:38125/#bVLbjqMwDP2VKE9zoYjS6Y6ExJds5yEEA96GJJsEOp2Kf18nsN2tNA9cfG"
    "wfn-Pkxr0EDbzi3iqkn4wAhzYQYoUTI-uUMc6zmh0YarbP87I46TVlBepAmRnkU5GxIj9mbP980i12HcEp"
    "fdJuUsACu7HGfDJmjc-v7LVme8a8FJR6qanznVGB-2I7mlNUb0dGHcuGvT5gCzGCBRHY0yrt-RtqKqLJZK"
    "YFGwZeHcgWQEum3qNDIHs_-dpel4QkqXWRl9HFD3rxj4wbFwbTO2EHlLzqhPKQ8SCauCyjsKU-YwMa7Xl1"
    "4yP4IX6FxlGEuNEL6jZxKwgJoOCXoUFUH9xEZNN85-2MozYq6lXDl2ybQHwDYD_ExP4oR2LolOi34wr1GU"
    "OcgCCBSPkbBU2yWZbFZ3qOBWFSAR2YllEEmRwjz4xwWTU1wqcL8HsSLl6AEfWuowVPbhP94MArlODW_7vo"
    "L7RRdOvEJWr24apiebxR_t8s9Cax2dQvDhQETIUiKjczOCUshcekUDpjd6Nw5_u-LOjk4JDyD7IaIc-9M5"
    "OO7nE27vqdEx-cOcNfusfD8INozeUeqm3t8RJZjPsviv8t27bjy7L8AQ"
)

# By release: the link, the tree's words and its number of parts, and each tab's command.
RELEASED = {
    "f85919f": (
        FROM_F85919F,
        "twisted.woo --depth 6 --seed 7 -D floors=4",
        "4 parts",
        {
            "Sculpture": "solid {} --height 3in --relief 8mm --view iso --palette 2"
            " --slicer orca --base round --min-feature 1mm -o twisted.3mf",
            "Mesh": "mesh {} --animate grow,wind --palette 2 --joints fill --uv"
            " -o twisted.glb",
            "Drawing": "draw {} --style hatch --view 30,15 --paper a5 --palette 3"
            " --pen 0.5mm --shadows -o twisted.pdf",
        },
    ),
    # Hidden controls hold a background, shadows, crop marks, an outline and filled forks.
    "7458498": (
        FROM_7458498,
        "spline.woo --depth 3 --seed 7 -D floors=2 -D paint=0.2,0.6,0",
        "9 parts",
        {
            "Sculpture": "solid {} --height 15cm --split kit --bed 220x220x250"
            " --pieces 4 --base square --clearance 0.2mm -o spline.zip",
            "Mesh": "mesh {} --animate wind --joints fill -o spline.glb",
            "Drawing": "draw {} --style lines --view iso --paper a3 --pen 0.3mm"
            " --tile a4 --overlap 5mm -o spline.pdf",
        },
    ),
}
