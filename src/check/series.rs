//! A list of numbers that takes no memory for as long as they go in equal steps.
//!
//! The ends of blocks of one size do, and so do the lines of a file with a block on each. Listing both would take two
//! thirds as much memory again as the triples of a triple system do.

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Series {
    first: u32,
    step: u32,
    /// How many go in equal steps from the first.
    regular: usize,
    rest: Vec<u32>,
}

impl Series {
    #[inline]
    pub fn len(&self) -> usize {
        self.regular + self.rest.len()
    }

    #[inline]
    pub fn at(&self, position: usize) -> u32 {
        if position < self.regular { self.by_steps(position) } else { self.rest[position - self.regular] }
    }

    /// Whether it is n, 2n, 3n and so on.
    pub fn are_multiples(&self) -> bool {
        self.regular > 1 && self.rest.is_empty() && self.step == self.first
    }

    /// Adds the numbers of another, each with `offset` more.
    pub fn append(&mut self, other: &Self, offset: u32) {
        let mut position = 0;
        while position < other.len() {
            let number = other.at(position) + offset;
            let is_in_step = self.regular > 1 && self.rest.is_empty() && self.step == other.step;
            if is_in_step && position < other.regular && number == self.by_steps(self.regular) {
                self.regular += other.regular - position;
                position = other.regular;
            } else {
                self.push(number);
                position += 1;
            }
        }
    }

    #[inline]
    pub fn push(&mut self, number: u32) {
        match self.regular {
            0 => self.first = number,
            1 => self.step = number.wrapping_sub(self.first),
            next if self.rest.is_empty() && number == self.by_steps(next) => {}
            _ => return self.rest.push(number),
        }
        self.regular += 1;
    }

    #[inline]
    fn by_steps(&self, position: usize) -> u32 {
        self.first.wrapping_add(self.step.wrapping_mul(position as u32))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_is_given_back_wherever_it_was_cut() {
        let values = [0, 1, 2, 3, 4, u32::MAX];
        for code in 0..6_usize.pow(6) {
            let numbers: Vec<u32> = (0..6).map(|digit| values[code / 6_usize.pow(digit) % 6]).collect();
            for cut in 0..=6 {
                let mut halves = [Series::default(), Series::default()];
                for (position, &number) in numbers.iter().enumerate() {
                    halves[usize::from(position >= cut)].push(number);
                }
                let [mut series, rest] = halves;
                series.append(&rest, 0);
                assert_eq!((0..series.len()).map(|position| series.at(position)).collect::<Vec<_>>(), numbers);
            }
        }
    }
}
