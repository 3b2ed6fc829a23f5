//! What `boxwood draw` says of the files that it has written.

use boxwood::drawing::{Drawing, Format, Options, Page};
use boxwood::{Palette, Scene};
use serde_json::json;

use crate::cli::message::Summary;
use crate::cli::units;

/// Starts the summary, with the parts, the view and the page's size. `pixels` is the width and height
/// of the PNG, if one was written; for a poster, they are those of one sheet.
pub fn of_page(scene: &Scene, options: &Options, page: &Page, pixels: Option<[u32; 2]>) -> Summary {
    let parts = units::counted(scene.part_count(), "part");
    let view = options.view.unwrap_or(scene.view());
    let [width, height] = page.size().map(to_tenths);
    let mut text = format!(
        "{}: {parts}, view {view}, {width} × {height} mm",
        options.name
    );
    if let Some([columns, rows]) = pixels {
        text += &format!(", {columns} × {rows} pixels");
        if page.poster().is_some() {
            text += " a sheet";
        }
    }
    let mut summary = Summary::new(text);
    summary.add_figure("name", options.name.as_str());
    summary.add_figure("parts", scene.part_count());
    summary.add_figure("view", [view.azimuth(), view.elevation()]);
    summary.add_figure("size", page.size());
    let [trimmed_width, trimmed_height] = page.trimmed_size();
    let waste = (page.size()[0] - trimmed_width) / 2.;
    summary.add_figure("trim", [waste, waste, trimmed_width, trimmed_height]);
    summary.add_figure("bleed", options.bleed);
    if waste > 0. {
        let [width, height, bleed] = [trimmed_width, trimmed_height, options.bleed].map(to_tenths);
        summary.add_line(format_args!(
            "trims to {width} × {height} mm, with {bleed} mm of bleed"
        ));
    }
    if let Some(press) = options.press_name() {
        summary.add_figure("press", press);
        summary.add_line(format_args!("in CMYK, for {press}"));
    }
    if let Some(pixels) = pixels {
        summary.add_figure("pixels", pixels);
    }
    summary
}

/// Adds what is known only once a vector style has drawn the page.
pub fn add_drawing(
    summary: &mut Summary,
    drawing: &Drawing,
    options: &Options,
    formats: &[Format],
) {
    if formats
        .iter()
        .any(|&format| drawing.is_flattened_in(format))
    {
        summary.add_figure("flattened_dpi", options.dpi);
        summary.add_line(format_args!(
            "EPS and CMYK have no transparency, so they hold a picture of {} dpi, in blended colours",
            options.dpi
        ));
    }
    summary.add_figure("fine_parts", drawing.fine_part_count());
    if drawing.fine_part_count() > 0 {
        add_fine_parts(summary, drawing, options);
    }
    if options.style.is_linework() {
        summary.add_figure("line_length", drawing.line_length());
        summary.add_line(format_args!(
            "{:.2} m of line",
            drawing.line_length() / 1000.
        ));
    }
    if let Some(palette) = &options.palette {
        add_layers(summary, drawing, palette);
    }
}

/// Says what became of the fine parts, which are the parts too small for the page to show singly.
fn add_fine_parts(summary: &mut Summary, drawing: &Drawing, options: &Options) {
    let count = units::counted(drawing.fine_part_count(), "part");
    let dpi = drawing.detail_dpi();
    summary.add_figure("detail_dpi", dpi);
    let line = if options.style.is_linework() {
        format!("drew {count} too small to outline as single strokes")
    } else if options.min_feature.is_some() {
        format!("merged {count} too small to cut one by one")
    } else if dpi < options.dpi {
        let whole_dpi = dpi.floor();
        format!(
            "merged {count} finer than {whole_dpi} dpi can show, which is the most that a page this large keeps"
        )
    } else {
        format!("merged {count} finer than {dpi} dpi can show")
    };
    summary.add_line(line);
}

/// Lists the drawing's layers, each of which holds one colour of the palette.
fn add_layers(summary: &mut Summary, drawing: &Drawing, palette: &Palette) {
    let mut labels = Vec::new();
    let mut figures = Vec::new();
    for (number, colour) in drawing.layers() {
        labels.push(format!("{number} {colour}"));
        figures.push(json!({ "number": number, "colour": colour.to_string() }));
    }
    summary.add_figure("layers", figures);
    if labels.is_empty() {
        return;
    }
    let mut line = format!("layers: {}", labels.join(", "));
    if labels.len() < palette.max_colours() {
        line += "; the rest of the palette is unused";
    }
    summary.add_line(line);
}

/// Says how a poster's sheets go together. A page that is no poster adds nothing.
pub fn add_poster(summary: &mut Summary, page: &Page) {
    let Some(poster) = page.poster() else {
        return;
    };
    let [width, height] = poster.sheet_size().map(to_tenths);
    summary.add_line(format_args!(
        "{} of {width} × {height} mm, in {} and {}, overlapping by {} mm",
        units::counted(poster.sheets().count() as u64, "sheet"),
        units::counted(poster.rows() as u64, "row"),
        units::counted(poster.columns() as u64, "column"),
        to_tenths(poster.overlap()),
    ));
    let mut sheets = Vec::new();
    for sheet in poster.sheets() {
        let window = [poster.window_start(sheet), poster.window_size(sheet)].concat();
        sheets.push(json!({ "row": sheet.row, "column": sheet.column, "window": window }));
    }
    summary.add_figure("sheet_size", poster.sheet_size());
    summary.add_figure("rows", poster.rows());
    summary.add_figure("columns", poster.columns());
    summary.add_figure("overlap", poster.overlap());
    summary.add_figure("tile_margin", poster.margins());
    summary.add_figure("window", poster.full_window());
    summary.add_figure("sheets", sheets);
    summary.add_figure("blank_sheets", json!([]));
}

fn to_tenths(number: f64) -> f64 {
    (number * 10.).round() / 10.
}
