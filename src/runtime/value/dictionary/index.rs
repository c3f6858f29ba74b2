//! Finds the position of a dictionary's entry by its key's hash. A general hash table would scatter the keys. This one looks
//! first where the hash itself points, so that integers that are near each other are also near in memory.

const VACANT: u32 = u32::MAX;

/// Left by a removal. A search must go on past it.
const VACATED: u32 = u32::MAX - 1;

/// In each cell, the bits of the mask hold a position, and the others some bits of the hash.
#[derive(Clone)]
pub struct Positions {
    cells: Box<[u32]>,
}

impl Positions {
    pub fn with_room_for(count: usize) -> Positions {
        Positions { cells: vec![VACANT; (count + count / 2 + 4).next_power_of_two()].into() }
    }

    /// How many may be added in all, whether or not they are removed again.
    #[inline(always)]
    pub fn room(&self) -> usize {
        self.cells.len() * 2 / 3
    }

    #[inline(always)]
    fn mask(&self) -> u32 {
        self.cells.len() as u32 - 1
    }

    /// The bits that a hash leaves in a cell, and the cells to try for it, which in the end are all.
    #[inline(always)]
    fn search(&self, hash: u64) -> (u32, impl FnMut() -> usize + use<>) {
        let (mask, mixed) = (self.mask(), hash.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let (mut at, stride) = (hash as u32, (mixed >> 32) as u32 | 1);
        let next = move || {
            let cell = at & mask;
            at = at.wrapping_add(stride);
            cell as usize
        };
        ((mixed >> 32) as u32 & !mask, next)
    }

    #[inline(always)]
    pub fn find(&self, hash: u64, is_it: impl FnMut(usize) -> bool) -> Option<usize> {
        self.cell_of(hash, is_it).map(|at| (self.cells[at] & self.mask()) as usize)
    }

    #[inline(always)]
    fn cell_of(&self, hash: u64, mut is_it: impl FnMut(usize) -> bool) -> Option<usize> {
        let (mark, mut next) = self.search(hash);
        loop {
            let at = next();
            match self.cells[at] {
                VACANT => return None,
                VACATED => {}
                cell if cell & !self.mask() == mark && is_it((cell & self.mask()) as usize) => {
                    return Some(at);
                }
                _ => {}
            }
        }
    }

    #[inline(always)]
    pub fn add(&mut self, hash: u64, position: usize) {
        let (mark, next) = self.search(hash);
        if let Some(at) = std::iter::repeat_with(next).find(|&at| self.cells[at] >= VACATED) {
            self.cells[at] = mark | position as u32;
        }
    }

    pub fn remove(&mut self, hash: u64, position: usize) {
        if let Some(at) = self.cell_of(hash, |own| own == position) {
            self.cells[at] = VACATED;
        }
    }
}
