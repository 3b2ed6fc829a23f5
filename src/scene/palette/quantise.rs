//! Choosing a few colours to stand for many, with nothing drawn at random.
//!
//! The colours are sorted into families, one for each [hue](hues). Each family gets a *centre*, and any
//! more go to the families that are worst served, by weighted k-means in Oklab. In the end each centre
//! gives way to the nearest colour of its family.

use super::areas::ColourArea;
use super::hues;
use crate::geometry::{IndexMap, Vector, extremes};
use crate::scene::Colour;

/// More colours than this are first pooled on a grid, since every pass visits every sample.
const MOST_SAMPLES: usize = 4096;

/// The steps of the pooling grid to a unit of Oklab. One step is about the least difference that the eye
/// sees. The grid is refined while it leaves fewer pools than the colours that were asked for.
const GRID: f64 = 50.;

/// A grid this fine tells apart any two colours of 8 bits a channel.
const FINEST_GRID: f64 = 3200.;

/// The passes of Lloyd's algorithm after each split. They only polish the choice of colours, and the
/// next split's passes carry on from them.
const PASSES: usize = 24;

/// The number of passes after a split, times the number of centres, is at most this. When there are
/// many centres, adding one moves the others little. So 256 centres need only two passes, where a few
/// get all of `PASSES`.
const PASSES_TIMES_CENTRES: usize = 512;

/// The least weight of a sample, as a fraction of the heaviest's, so that every cluster has a mean.
const LIGHTEST: f64 = 1e-12;

#[derive(Clone, Copy)]
struct Sample {
    /// One of the scene's colours.
    original: Colour,
    /// In Oklab.
    colour: Vector,
    weight: f64,
}

impl Sample {
    fn squared_error(&self, centre: &Vector) -> f64 {
        (self.colour - centre).norm_squared() * self.weight
    }
}

/// At most `count` colours to stand for the `weighted` ones. They come in the order of the first colour
/// of `weighted` that is nearest to each.
pub fn best(weighted: &[ColourArea], count: usize) -> Vec<Colour> {
    if weighted.len() <= count {
        return weighted.iter().map(|entry| entry.colour).collect();
    }
    let samples = samples(weighted, count);
    let mut families = most_distinct(families(&samples), count);
    for _ in families.len()..count {
        let worst = families
            .iter_mut()
            .max_by(|a, b| a.error.total_cmp(&b.error));
        if let Some(family) = worst {
            family.add_centre();
        }
    }
    let chosen: Vec<Sample> = families.iter().flat_map(Family::chosen).collect();
    let centres: Vec<Vector> = chosen.iter().map(|sample| sample.colour).collect();
    let mut in_order = IndexMap::default();
    for sample in &samples {
        let colour = chosen[nearest(&centres, &sample.colour)].original;
        in_order.insert(colour.bits(), colour);
    }
    in_order.into_values().collect()
}

/// The colours of one hue.
struct Family {
    /// The place of its heaviest colour in the space of hues.
    hue: Vector,
    samples: Vec<Sample>,
    centres: Vec<Vector>,
    /// The squared error of the samples about their centres.
    error: f64,
}

impl Family {
    fn weight(&self) -> f64 {
        self.samples.iter().map(|sample| sample.weight).sum()
    }

    fn add_centre(&mut self) {
        if self.centres.is_empty() {
            self.centres.push(mean(&self.samples));
        } else {
            self.centres
                .extend(next_centre(&self.samples, &self.centres));
            relax(&self.samples, &mut self.centres);
        }
        let centre_of = |sample: &Sample| &self.centres[nearest(&self.centres, &sample.colour)];
        let error = |sample: &Sample| sample.squared_error(centre_of(sample));
        self.error = self.samples.iter().map(error).sum();
    }

    /// The sample of each cluster that is nearest to its centre.
    fn chosen(&self) -> Vec<Sample> {
        let mut chosen = Vec::new();
        for (cluster, centre) in clusters(&self.samples, &self.centres)
            .iter()
            .zip(&self.centres)
        {
            let colours: Vec<_> = cluster.iter().map(|sample| sample.colour).collect();
            chosen.extend(cluster.get(nearest(&colours, centre)));
        }
        chosen
    }
}

/// From the heaviest down, each sample joins the family of the nearest hue, or starts its own.
fn families(samples: &[Sample]) -> Vec<Family> {
    let mut heaviest_first = samples.to_vec();
    heaviest_first.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let mut families: Vec<Family> = Vec::new();
    for sample in heaviest_first {
        let hue = hues::place(sample.colour);
        let known: Vec<_> = families.iter().map(|family| family.hue).collect();
        match families.get_mut(nearest(&known, &hue)) {
            Some(family) if hues::are_same(&family.hue, &hue) => family.samples.push(sample),
            _ => families.push(Family {
                hue,
                samples: vec![sample],
                centres: Vec::new(),
                error: 0.,
            }),
        }
    }
    families
}

/// At most `count` families, each with one centre: those that add most to the ones before.
fn most_distinct(mut others: Vec<Family>, count: usize) -> Vec<Family> {
    let mut kept: Vec<Family> = Vec::new();
    while kept.len() < count && !others.is_empty() {
        // The root lets a few berries outweigh another shade of the bark.
        let worth = |family: &Family| {
            let novelty = hues::novelty(&family.hue, kept.iter().map(|it| it.hue));
            family.weight().sqrt() * hues::salience(&family.hue) * novelty
        };
        let best =
            (0..others.len()).max_by(|&a, &b| worth(&others[a]).total_cmp(&worth(&others[b])));
        let mut family = others.remove(best.unwrap_or(0));
        family.add_centre();
        kept.push(family);
    }
    kept
}

/// The index of the nearest centre; of equals, the first.
pub fn nearest(centres: &[Vector], point: &Vector) -> usize {
    let distances = centres.iter().map(|centre| (centre - point).norm_squared());
    let least = distances
        .enumerate()
        .min_by(|(_, first), (_, second)| first.total_cmp(second));
    least.map_or(0, |(index, _)| index)
}

/// The colours in their order, with weights of at most 1. If they are pooled, at least `count`
/// remain, as far as that many can be told apart.
fn samples(weighted: &[ColourArea], count: usize) -> Vec<Sample> {
    let [_, heaviest] = extremes(weighted.iter().map(|entry| entry.area));
    let sample = |entry: &ColourArea| Sample {
        original: entry.colour,
        colour: entry.colour.oklab(),
        weight: (entry.area / heaviest).max(LIGHTEST),
    };
    let samples: Vec<_> = weighted.iter().map(sample).collect();
    if samples.len() <= MOST_SAMPLES {
        return samples;
    }
    let mut grid = GRID;
    loop {
        let pools = pooled(&samples, grid);
        if pools.len() >= count || grid >= FINEST_GRID {
            return pools;
        }
        grid *= 2.;
    }
}

/// The first sample in each cell of a grid with so many `steps` to a unit, with the weight of them all.
fn pooled(samples: &[Sample], steps: f64) -> Vec<Sample> {
    let mut pools = IndexMap::default();
    for &sample in samples {
        let cell: [i32; 3] = sample
            .colour
            .map(|coordinate| (coordinate * steps).round() as i32)
            .into();
        let add = |pool: &mut Sample| {
            pool.weight += sample.weight;
        };
        pools.entry(cell).and_modify(add).or_insert(sample);
    }
    pools.into_values().collect()
}

/// The weighted mean colour. There must be at least one sample.
fn mean(samples: &[Sample]) -> Vector {
    let sum: Vector = samples
        .iter()
        .map(|sample| sample.colour * sample.weight)
        .sum();
    sum / samples.iter().map(|sample| sample.weight).sum::<f64>()
}

/// For each centre, the samples that are nearest to it.
fn clusters(samples: &[Sample], centres: &[Vector]) -> Vec<Vec<Sample>> {
    let mut clusters = vec![Vec::new(); centres.len()];
    for sample in samples {
        clusters[nearest(centres, &sample.colour)].push(*sample);
    }
    clusters
}

/// In the cluster with the greatest squared error, the sample that adds most to that error. `None`
/// if no cluster has two colours.
fn next_centre(samples: &[Sample], centres: &[Vector]) -> Option<Vector> {
    let mut next = None;
    let mut greatest_error = 0.;
    for (cluster, centre) in clusters(samples, centres).iter().zip(centres) {
        let error = |sample: &Sample| sample.squared_error(centre);
        let sum: f64 = cluster.iter().map(error).sum();
        if cluster.len() > 1 && sum >= greatest_error {
            greatest_error = sum;
            let worst = cluster.iter().max_by(|a, b| error(a).total_cmp(&error(b)));
            next = worst.map(|sample| sample.colour);
        }
    }
    next
}

/// Lloyd's algorithm: moves each centre to the mean of its cluster, again and again.
fn relax(samples: &[Sample], centres: &mut [Vector]) {
    for _ in 0..PASSES.min(PASSES_TIMES_CENTRES / centres.len()) {
        let mut moved = false;
        for (cluster, centre) in clusters(samples, centres).iter().zip(&mut *centres) {
            if cluster.is_empty() {
                continue;
            }
            let middle = mean(cluster);
            if middle != *centre {
                moved = true;
            }
            *centre = middle;
        }
        if !moved {
            return;
        }
    }
}
