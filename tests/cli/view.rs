//! The server of `boxwood view`, given unusual or wrong requests.

use std::net::TcpListener;

use serde_json::{Value, json};

use crate::server::Server;
use crate::{Folder, text};

#[test]
fn the_cookies_of_other_programs_do_no_harm() {
    let server = Server::start(&["classic"]);
    let with_cookie =
        |bytes| server.ask("GET /", &format!("Cookie: a={}\r\n", "b".repeat(bytes)), "");
    assert_eq!(with_cookie(90_000).0, 200);
    let (status, message) = with_cookie(2_000_000);
    assert!(status == 400 && text(&message).contains("cookies"));
}

#[test]
fn the_page_can_name_no_path() {
    let (server, folder) = (Server::start(&["classic"]), Folder::new());
    let path = folder.path("a.obj").display().to_string();
    let jobs = [
        ("mesh", format!("--output={path}")),
        ("mesh", format!("--part={path}")),
        ("mesh", format!("-o{path}")),
        ("mesh", path),
        ("addon", "--quiet".into()),
    ];
    for (command, flag) in jobs {
        let request = json!({ "command": command, "flags": [flag], "script": "box" });
        let (status, message) = server.ask("POST /run", "", &request.to_string());
        let is_refused = text(&message).contains("cannot use");
        assert!(status == 422 && is_refused, "{request}");
    }
    assert!(folder.names().is_empty());
}

#[test]
fn a_mistake_is_reported_with_its_line() {
    let server = Server::start(&["classic"]);
    let request = json!({ "script": "box\n bx" }).to_string();
    let (status, refusal) = server.ask("POST /tree", "", &request);
    assert_eq!((status, &parsed(&refusal)["line"]), (422, &json!(2)));
}

fn parsed(bytes: &[u8]) -> Value {
    serde_json::from_slice(bytes).unwrap()
}

#[test]
fn the_last_tree_comes_back_only_if_no_other_is_asked_for() {
    for (arguments, resumes) in [
        (&[][..], true),
        (&["twisted"], false),
        (&["--seed=1"], false),
    ] {
        let status = parsed(&Server::start(arguments).get("/status"));
        assert_eq!(status["name"], "twisted");
        assert_eq!(status["resumes"], resumes, "{arguments:?}");
    }
}

#[test]
fn a_busy_port_is_an_error_only_if_it_was_asked_for() {
    let first = Server::start_on_usual_port();
    let second = Server::start_on_usual_port();
    assert_ne!(first.address, second.address);

    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    Folder::new().fails(&format!("view --no-open --port {port}"), 1, "cannot listen");
}

/// The options that are in no tab, and why.
const NOT_OFFERED: [&[&str]; 3] = [
    // They name files.
    &["output", "part", "profile"],
    // They are the tree's own controls.
    &["depth", "seed", "set"],
    // They suit only a terminal.
    &["help", "message-format", "quiet"],
];

#[test]
fn each_option_is_offered_or_excluded_by_name() {
    let tabs = parsed(&Server::start(&[]).get("/options"));
    for command in ["mesh", "solid", "draw"] {
        let help = Folder::new().succeeds(&format!("{command} -h")).stdout;
        let mut expected = Vec::new();
        for line in text(&help).lines() {
            // An option's line starts with `  -o, --output` or `      --format`.
            if let Some(rest) = line.get(6..).and_then(|rest| rest.strip_prefix("--")) {
                expected.extend(rest.split(' ').next());
            }
        }
        expected.retain(|name| !NOT_OFFERED.concat().contains(name));
        let options = tabs[command].as_array().unwrap().iter();
        let mut offered: Vec<_> = options.map(|each| each["name"].as_str().unwrap()).collect();
        offered.sort();
        expected.sort();
        assert_eq!(offered, expected);
    }
}

#[test]
fn each_wrong_value_is_named_with_its_cause() {
    let flags = [
        "--height=tall",
        "--fit=20x21x22cm",
        "--view=iso",
        "--base=x",
    ];
    let request = json!({ "command": "solid", "flags": flags });
    let answer = parsed(&Server::start(&[]).post("/check", &request));
    let faults = answer["faults"].as_object().unwrap();
    assert!(faults.len() == 2 && faults.contains_key("base"), "{answer}");
    assert!(faults["height"].as_str().unwrap().contains("length"));
    assert_eq!(answer["bed"], json!([200., 210., 220.]));
}

#[test]
fn a_mistyped_value_leaves_the_one_before_it() {
    let set = ["n=4", "n=500", "m=2", "m=two"];
    let script = "param n = 3 in 1..9 param m = 1 box";
    let request = json!({ "script": script, "set": set, "seed": "5" });
    let saved = Server::start(&[]).post("/save", &request);
    assert_eq!(text(&saved), "seed(5)\nparam n = 4 in 1..9 param m = 2 box");
}

#[test]
fn the_whole_manual_is_served_and_each_link_in_it_leads_somewhere() {
    let server = Server::start(&[]);
    let page = |path: &str| String::from_utf8(server.get(path)).unwrap();
    let mut paths = vec!["/manual/index.html".to_owned()];
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap() {
        if let Some(name) = entry
            .unwrap()
            .file_name()
            .to_str()
            .unwrap()
            .strip_suffix(".md")
        {
            paths.push(format!("/manual/docs/{name}.html"));
        }
    }
    for path in paths {
        let html = page(&path);
        let (folder, _) = path.rsplit_once('/').unwrap();
        for rest in html
            .split(" href=\"")
            .skip(1)
            .chain(html.split(" src=\"").skip(1))
        {
            let (address, _) = rest.split_once('"').unwrap();
            let (file, anchor) = address.split_once('#').unwrap_or((address, ""));
            let target = match file {
                _ if file.contains(':') => continue,
                "" => path.clone(),
                _ if file.starts_with('/') => file.into(),
                _ => format!("{folder}/{file}").replace("docs/../", ""),
            };
            assert!(!server.get(&target).is_empty());
            let is_there = anchor.is_empty() || page(&target).contains(&format!("id=\"{anchor}\""));
            assert!(is_there, "{path}: {address}");
        }
    }
    assert_eq!(
        page("/manual/docs/tutorial.html").matches("<img").count(),
        6
    );
}
