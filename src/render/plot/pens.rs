//! Which pen draws each colour.

use indexmap::IndexMap;

use crate::drawing::Color;

/// The pens of a plot. Each is a layer.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Pens {
    /// One for each colour.
    #[default]
    All,
    /// At most so many of the drawing's own colours, which stand best for the others.
    Count(usize),
    /// These, in this order. Each colour gets the nearest.
    Given(Vec<Color>),
}

/// In Björn Ottosson's Oklab, where distances are much as they look. Lightness counts for half, as it is the hue that tells pens apart.
fn place(color: Color) -> [f64; 3] {
    let [red, green, blue] = color.rgb.map(|part| (f64::from(part) / 255.0).powf(2.2));
    let cones = [[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.63]];
    let [long, medium, short] = cones.map(|[a, b, c]| (a * red + b * green + c * blue).cbrt());
    [[0.1052, 0.3968, -0.002], [1.978, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]]
        .map(|[a, b, c]| a * long + b * medium + c * short)
}

fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum()
}

fn nearest(among: impl Iterator<Item = [f64; 3]>, to: [f64; 3]) -> usize {
    among
        .map(|each| distance(each, to))
        .enumerate()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(0, |found| found.0)
}

impl Pens {
    /// The pens for colours with which so much is drawn, and the index of each colour's.
    pub(super) fn assign(&self, lengths: &IndexMap<Color, f64>) -> (Vec<Color>, Vec<usize>) {
        let places: Vec<[f64; 3]> = lengths.keys().map(|&color| place(color)).collect();
        let pens = match self {
            Pens::Given(pens) if !pens.is_empty() => pens.clone(),
            Pens::Count(count) if *count < lengths.len() => {
                let chosen = chosen(&places, &lengths.values().copied().collect::<Vec<_>>(), *count);
                chosen
                    .into_iter()
                    .filter_map(|index| lengths.get_index(index))
                    .map(|(&color, _)| color)
                    .collect()
            }
            _ => return (lengths.keys().copied().collect(), (0..lengths.len()).collect()),
        };
        let own: Vec<[f64; 3]> = pens.iter().map(|&pen| place(pen)).collect();
        (pens, places.into_iter().map(|each| nearest(own.iter().copied(), each)).collect())
    }
}

/// By k-means, from the colours that are worst served in turn. Each mean then gives way to the colour nearest to it.
fn chosen(places: &[[f64; 3]], weights: &[f64], count: usize) -> Vec<usize> {
    const ROUNDS: usize = 20;
    let (mut means, mut gaps) = (Vec::new(), vec![1.0; places.len()]);
    while means.len() < count.max(1) {
        let harm = |index: &usize| weights[*index] * gaps[*index];
        let worst = places[(0..places.len()).max_by(|a, b| harm(a).total_cmp(&harm(b))).unwrap_or(0)];
        gaps = gaps.iter().zip(places).map(|(gap, &each)| distance(each, worst).min(*gap)).collect();
        means.push(worst);
    }
    for _ in 0..ROUNDS {
        let mut sums = vec![([0.0; 3], 0.0); means.len()];
        for (&each, weight) in places.iter().zip(weights) {
            let (sum, total) = &mut sums[nearest(means.iter().copied(), each)];
            (*sum, *total) = ([0, 1, 2].map(|axis| sum[axis] + weight * each[axis]), *total + weight);
        }
        for (mean, (sum, total)) in means.iter_mut().zip(sums).filter(|(_, (_, total))| *total > 0.0) {
            *mean = sum.map(|part| part / total);
        }
    }
    let mut chosen: Vec<usize> =
        means.into_iter().map(|mean| nearest(places.iter().copied(), mean)).collect();
    chosen.sort_unstable();
    chosen.dedup();
    chosen
}
