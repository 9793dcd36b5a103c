//! Counts against size, on a logarithmic scale.

use num_bigint::BigUint;

use super::figure::Figure;
use super::palette::{INK, colour};
use crate::base::limits::Size;
use crate::math::numbers::log2;
use crate::series::analysis::Asymptotic;

/// The corners of the plotting area.
const LEFT: f64 = 90.0;
const RIGHT: f64 = 770.0;
const TOP: f64 = 50.0;
const BOTTOM: f64 = 400.0;
/// With more points than this, only the line is drawn.
const MOST_DOTS: usize = 80;

/// A longer formula is not written out.
const LONGEST_CAPTION: usize = 100;

/// The least of 1, 2, 5, 10, … that cuts a span into at most eight steps.
fn tick_step(span: f64) -> usize {
    let mut power = 1;
    loop {
        for step in [power, 2 * power, 5 * power] {
            if span <= 8.0 * step as f64 {
                return step;
            }
        }
        power *= 10;
    }
}

pub fn plot(first: Size, counts: &[BigUint], formula: Option<&Asymptotic>, title: &str) -> String {
    let sizes = (first as usize..)
        .zip(counts)
        .filter(|(_, count)| **count > BigUint::ZERO);
    let points: Vec<(usize, f64)> = sizes
        .map(|(size, count)| (size, log2(count) * std::f64::consts::LOG10_2))
        .collect();
    let span = counts.len().max(2) - 1;
    let highest = points.iter().map(|point| point.1).fold(1.0, f64::max);
    let decades = (highest.ceil() as usize).next_multiple_of(tick_step(highest));
    let x = |size: usize| LEFT + (RIGHT - LEFT) * (size - first as usize) as f64 / span as f64;
    let y = |log: f64| BOTTOM - (BOTTOM - TOP) * log / decades as f64;
    let mut figure = Figure::new(RIGHT + 30.0, BOTTOM + 55.0);
    figure.text((LEFT, 22.0), title, 16.0, "start");
    for decade in (0..=decades).step_by(tick_step(highest)) {
        let level = y(decade as f64);
        figure.line(
            (LEFT, level),
            (RIGHT, level),
            if decade == 0 { INK } else { "#dfe5ea" },
        );
        let exponent = decade.to_string();
        let end = LEFT - 10.0 - 5.6 * exponent.len() as f64;
        figure.text((end, level), "10", 13.0, "end");
        figure.text((end, level - 6.0), &exponent, 10.0, "start");
    }
    for size in
        (first as usize..=first as usize + span).filter(|size| size % tick_step(span as f64) == 0)
    {
        figure.line((x(size), BOTTOM), (x(size), BOTTOM + 5.0), INK);
        figure.text((x(size), BOTTOM + 17.0), &size.to_string(), 13.0, "middle");
    }
    figure.text(
        ((LEFT + RIGHT) / 2.0, BOTTOM + 40.0),
        "size",
        14.0,
        "middle",
    );
    figure.add(format_args!(
        r#"<g transform="translate(20 {}) rotate(-90)">"#,
        (TOP + BOTTOM) / 2.0
    ));
    figure.text((0.0, 0.0), "objects", 14.0, "middle");
    let path: Vec<String> = points
        .iter()
        .map(|&(size, log)| format!("{:.1},{:.1}", x(size), y(log)))
        .collect();
    figure.add(format_args!(
        r##"</g><polyline points="{}" fill="none" stroke="#2b6ca3" stroke-width="2"/>"##,
        path.join(" ")
    ));
    if let Some(formula) = formula {
        let at = |&(size, _): &(usize, f64)| {
            Some((
                size,
                formula.growth(size as u32)?.ln_at(size as u32) * std::f64::consts::LOG10_E,
            ))
        };
        let shown = points
            .iter()
            .filter_map(at)
            .filter(|(_, log)| (0.0..=decades as f64).contains(log));
        let path: Vec<String> = shown
            .map(|(size, log)| format!("{:.1},{:.1}", x(size), y(log)))
            .collect();
        let dashed = r##"fill="none" stroke="#d1495b" stroke-width="2" stroke-dasharray="6 4""##;
        figure.add(format_args!(
            r#"<polyline points="{}" {dashed}/>"#,
            path.join(" ")
        ));
        let (left, level) = (LEFT + 12.0, TOP - 10.0);
        figure.add(format_args!(
            r#"<polyline points="{left},{level} {},{level}" {dashed}/>"#,
            left + 26.0
        ));
        let caption = Some(formula.to_string())
            .filter(|text| text.len() <= LONGEST_CAPTION && formula.period() == 1);
        figure.text(
            (left + 34.0, level),
            caption.as_deref().unwrap_or("the asymptotic formula"),
            12.0,
            "start",
        );
    }
    if points.len() <= MOST_DOTS {
        for &(size, log) in &points {
            figure.circle((x(size), y(log)), 3.5, colour(0));
        }
    }
    figure.document(title)
}
