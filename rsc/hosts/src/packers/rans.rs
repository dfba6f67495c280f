//! Codes bits by their chances, with range asymmetric numeral systems (rANS).
//!
//! The decoder has one number, its state. While that is below `least_state` it appends a digit. The state's
//! remainder by `precision` then tells the next bit, which is a one if it is below that bit's share.

/// The numbers that a coder and its decoder agree on.
pub struct Coder {
    /// The sum of the shares of a one and a zero.
    pub precision: u32,
    /// A multiple of `precision`.
    pub least_state: u32,
    pub radix: u32,
}

/// A bit, and the share that the model gave to its being a one: more than none, and less than all.
pub type Prediction = (bool, u32);

impl Coder {
    /// rANS works like a stack, so the bits go in backwards and the decoder reads the last digit first.
    pub fn code(&self, predictions: &[Prediction]) -> Vec<u8> {
        let mut state = self.least_state;
        let mut digits = Vec::new();
        let mut shrink_below = |limit: u32, state: &mut u32| {
            while *state >= limit {
                digits.push((*state % self.radix) as u8);
                *state /= self.radix;
            }
        };
        for &(bit, share) in predictions.iter().rev() {
            let (start, size) = if bit { (0, share) } else { (share, self.precision - share) };
            shrink_below(self.least_state / self.precision * self.radix * size, &mut state);
            state = state / size * self.precision + state % size + start;
        }
        shrink_below(1, &mut state);
        digits
    }
}
