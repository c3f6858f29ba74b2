//! Joins segments into the fewest trails, by Hierholzer's walk.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{Segment, Trail};
use crate::drawing::Point;

/// Ends that are no more millimetres apart than this are one place.
const SAME_PLACE: f64 = 0.01;

type Site = GeomWithData<[f64; 2], usize>;

#[derive(Default)]
struct Graph {
    places: Vec<Point>,
    /// For each place, the edges that meet there, each with the place at its other end.
    links: Vec<Vec<(usize, usize)>>,
    edges: usize,
}

impl Graph {
    fn of(segments: &[Segment]) -> Graph {
        let (mut graph, mut known) = (Graph::default(), rustc_hash::FxHashMap::<[i64; 2], usize>::default());
        for &(from, to) in segments {
            let [from, to] = [from, to].map(|point| {
                let [x, y] = [point.x, point.y].map(|part| (part / SAME_PLACE * 2.0).round() as i64);
                let mut around = (-1..=1).flat_map(|dx| (-1..=1).map(move |dy| [x + dx, y + dy]));
                around.find_map(|cell| known.get(&cell).copied()).unwrap_or_else(|| {
                    graph.places.push(point);
                    graph.links.push(Vec::new());
                    *known.entry([x, y]).or_insert(graph.places.len() - 1)
                })
            });
            graph.join(from, to);
        }
        graph
    }

    fn join(&mut self, a: usize, b: usize) {
        self.links[a].push((self.edges, b));
        self.links[b].push((self.edges, a));
        self.edges += 1;
    }

    /// Pairs each place where an odd number of edges meet with the nearest other. Along those edges the pen
    /// is up.
    fn make_even(&mut self) {
        let odd: Vec<Site> = self
            .places
            .iter()
            .enumerate()
            .filter(|(index, _)| self.links[*index].len() % 2 == 1)
            .map(|(index, at)| Site::new([at.x, at.y], index))
            .collect();
        let mut unpaired = RTree::bulk_load(odd.clone());
        for site in &odd {
            if let Some(partner) =
                unpaired.remove(site).and_then(|site| unpaired.pop_nearest_neighbor(*site.geom()))
            {
                self.join(site.data, partner.data);
            }
        }
    }
}

pub(super) fn trails(segments: &[Segment]) -> Vec<Trail> {
    let mut graph = Graph::of(segments);
    graph.make_even();
    let (mut is_used, mut trails) = (vec![false; graph.edges], Vec::new());
    for start in 0..graph.places.len() {
        let (mut way, mut pieces) = (vec![(start, 0)], vec![Trail::new()]);
        while let Some(&(place, came_by)) = way.last() {
            match graph.links[place].pop() {
                Some((edge, next)) => {
                    if !std::mem::replace(&mut is_used[edge], true) {
                        way.push((next, edge));
                    }
                }
                None => {
                    way.pop();
                    pieces.last_mut().into_iter().for_each(|piece| piece.push(graph.places[place]));
                    pieces.extend((came_by >= segments.len()).then(Trail::new));
                }
            }
        }
        // The circuit ends where it began, so its last piece goes on with its first.
        if let [first, .., last] = &mut pieces[..] {
            last.extend(first.drain(..).skip(1));
        }
        trails.extend(pieces.into_iter().filter(|piece| piece.len() > 1));
    }
    trails
}
