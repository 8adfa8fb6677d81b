//! A set of fingerprints in a fixed table.

#[derive(Clone, Copy)]
pub(crate) enum Inserted {
    New,
    Known,
    NoRoom,
}

pub(crate) struct IdSet<'m> {
    /// Open-addressed. An entry is its fingerprint with the top bit set, so that 0 is free.
    table: &'m mut [u128],
    size: usize,
    pub len: usize,
}

const TAKEN: u128 = 1 << 127;

impl<'m> IdSet<'m> {
    /// `table` is zeroed. Three quarters of it can be filled.
    pub(crate) const fn new(table: &'m mut [u128]) -> Self {
        Self { size: table.len(), table, len: 0 }
    }

    const fn place(&self, id: u128) -> usize {
        let mut place = (id ^ id >> 48) as u32 as usize % self.size;
        while self.table[place] != 0 && self.table[place] != id | TAKEN {
            place = (place + 1) % self.size;
        }
        place
    }

    pub(crate) const fn contains(&self, id: u128) -> bool {
        self.table[self.place(id)] != 0
    }

    pub(crate) const fn insert(&mut self, id: u128) -> Inserted {
        let place = self.place(id);
        if self.table[place] != 0 {
            Inserted::Known
        } else if self.len * 4 >= self.size * 3 {
            Inserted::NoRoom
        } else {
            self.table[place] = id | TAKEN;
            self.len += 1;
            Inserted::New
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{IdSet, Inserted};

    #[test]
    fn ids_that_share_a_place_stay_apart_until_there_is_no_room() {
        let mut table = [0; 4];
        let mut set = IdSet::new(&mut table);
        let inserted = [0, 4, 0, 8, 12, 4].map(|id| set.insert(id));
        use Inserted::{Known, New, NoRoom};
        assert!(matches!(inserted, [New, New, Known, New, NoRoom, Known]));
        assert_eq!([0, 8, 12].map(|id| set.contains(id)), [true, true, false]);
    }
}
