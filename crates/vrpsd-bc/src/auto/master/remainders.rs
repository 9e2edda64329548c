//! What a partial route has collected towards the next whole unit of each priced subset-row cut.
//!
//! A remainder is 0 to 3 thirds or quarters. Its two bits lie in two planes, so one word adds or compares 64 cuts.

const WORDS: usize = 4;
/// The most subset-row cuts that a master may hold.
pub const MAX_SUBSET_ROWS: usize = 64 * WORDS;

/// One bit for each cut.
#[derive(Clone, Copy, Debug, Default)]
pub struct CutBits(pub [u64; WORDS]);

impl CutBits {
    #[inline(always)]
    fn by_word(word: impl FnMut(usize) -> u64) -> Self {
        Self(std::array::from_fn(word))
    }

    pub fn put(&mut self, cut: usize, bit: bool) {
        self.0[cut / 64] |= u64::from(bit) << (cut % 64);
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Remainders {
    ones: CutBits,
    twos: CutBits,
}

impl Remainders {
    pub fn put(&mut self, cut: usize, remainder: u8) {
        self.ones.put(cut, remainder & 1 != 0);
        self.twos.put(cut, remainder & 2 != 0);
    }

    /// Those of `cuts`, and zero for the others.
    #[inline(always)]
    pub fn only(&self, cuts: &CutBits) -> Self {
        let masked = |plane: &CutBits| CutBits::by_word(|at| plane.0[at] & cuts.0[at]);
        Self { ones: masked(&self.ones), twos: masked(&self.twos) }
    }

    /// The cuts in which the sum makes a whole, and what remains of it. All but `thirds` count in quarters.
    #[inline(always)]
    pub fn plus(&self, other: &Self, thirds: &CutBits) -> (CutBits, Self) {
        let (mut wholes, mut sum) = (CutBits::default(), Self::default());
        for at in 0..WORDS {
            let ([a1, a2], [b1, b2]) = (self.word(at), other.word(at));
            let (ones, twos) = (a1 ^ b1, a2 ^ b2 ^ (a1 & b1));
            let (three, four) = (thirds.0[at] & ones & twos, (a2 & b2) | (a1 & b1 & (a2 | b2)));
            wholes.0[at] = three | four;
            sum.ones.0[at] = (ones ^ three) | (thirds.0[at] & four);
            sum.twos.0[at] = twos ^ three;
        }
        (wholes, sum)
    }

    /// The cuts in which this has more than `other`, and so may reach one more whole.
    #[inline(always)]
    pub fn above(&self, other: &Self) -> CutBits {
        CutBits::by_word(|at| {
            let ([a1, a2], [b1, b2]) = (self.word(at), other.word(at));
            (a2 & !b2) | (a1 & !b1 & (a2 | !b2))
        })
    }

    #[inline(always)]
    fn word(&self, at: usize) -> [u64; 2] {
        [self.ones.0[at], self.twos.0[at]]
    }
}

#[test]
fn the_planes_count_as_numbers_do() {
    for (cut, whole) in [(0, 3), (70, 4), (255, 3)] {
        let mut thirds = CutBits::default();
        thirds.put(cut, whole == 3);
        let of = |remainder| {
            let mut remainders = Remainders::default();
            remainders.put(cut, remainder);
            remainders
        };
        for (a, b) in (0..whole).flat_map(|a| (0..whole).map(move |b| (a, b))) {
            let (wholes, sum) = of(a).plus(&of(b), &thirds);
            assert_eq!(wholes.is_empty(), a + b < whole);
            assert_eq!(sum.word(cut / 64), of((a + b) % whole).word(cut / 64));
            assert_eq!(of(a).above(&of(b)).is_empty(), a <= b);
        }
    }
}
