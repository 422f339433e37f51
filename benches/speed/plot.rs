//! The ratio of the baseline to the whole job, against the degree.

use plotters::prelude::*;

/// The degree of a field, and how many times faster than the baseline its job is.
type Point = (f64, f64);

/// Draws a line through the same fields for each engine, and a dot for each of the `others`, by the analytic engine.
pub(crate) fn draw(
    path: &str,
    analytic: &[Point],
    two_adic: &[Point],
    others: &[Point],
) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
    let highest = [analytic, two_adic, others].concat().iter().map(|(_, ratio)| *ratio).fold(1.0, f64::max);
    let area = SVGBackend::new(path, (720, 400)).into_drawing_area();
    area.fill(&WHITE)?;
    let degrees = (40.0..1800.0).log_scale().with_key_points(vec![50.0, 100.0, 200.0, 500.0, 1000.0]);
    let mut chart = ChartBuilder::on(&area)
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(56)
        .build_cartesian_2d(degrees, 0.0..1.3 * highest)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .label_style(("sans-serif", 16))
        .x_label_formatter(&|degree| format!("{degree:.0}"))
        .y_label_formatter(&|ratio| format!("{ratio:.0}"))
        .x_desc("degree of the class polynomials")
        .y_desc("times faster than the baseline")
        .draw()?;
    for (points, colour, label) in [(analytic, BLUE, "four fields, analytic"), (two_adic, RED, "the same, 2-adic")] {
        chart
            .draw_series(LineSeries::new(points.iter().copied(), colour.filled().stroke_width(2)).point_size(4))?
            .label(label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2)));
    }
    let dot = BLUE.mix(0.4).filled();
    chart
        .draw_series(others.iter().map(|point| Circle::new(*point, 3, dot)))?
        .label(format!("{} other fields, analytic", others.len()))
        .legend(move |(x, y)| Circle::new((x + 10, y), 3, dot));
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .draw()?;
    area.present()
}
