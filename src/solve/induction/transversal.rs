//! Transversal designs, by MacNeish's product of fields.
//!
//! A group's points are the elements of a product of finite fields, one for each prime power in m. A line is given by
//! two elements a and b. It has the point b in the last group, a in the first, and a + xⁱb in the others, where x
//! generates the units of each field.

use crate::support::numbers::{is_prime, prime_powers};

/// Whether no prime power that exactly divides `points` is less than `groups` − 1.
pub fn exists(groups: u64, points: u64) -> bool {
    (2..groups.saturating_sub(1)).filter(|&prime| points.is_multiple_of(prime) && is_prime(prime)).all(|prime| {
        let mut power = prime;
        while points.is_multiple_of(power * prime) {
            power *= prime;
        }
        power + 1 >= groups
    })
}

/// An element is a polynomial, whose coefficients are the digits of a number. Gives the product of each with x.
fn times_generator(prime: usize, size: usize) -> Vec<usize> {
    let top = size / prime;
    for overflow in 1..size {
        // The power of x past the top digit is `overflow`.
        let times_x = |element: usize| {
            let mut product = 0;
            let mut place = 1;
            while place < size {
                product += (element % top * prime / place + element / top * (overflow / place)) % prime * place;
                place *= prime;
            }
            product
        };
        let mut powers = std::iter::successors(Some(times_x(1)), |&power| Some(times_x(power))).take(size - 1);
        if powers.position(|power| power == 1) == Some(size - 2) {
            return (0..size).map(times_x).collect();
        }
    }
    unreachable!("every finite field has a primitive element")
}

/// The sums, differences, products and quotients in a field, row by row. A quotient by 0 is 0.
pub fn field_tables(prime: usize, size: usize) -> [Vec<u32>; 4] {
    let times_x = times_generator(prime, size);
    let [mut sums, mut differences, mut products, mut quotients] = [(); 4].map(|()| vec![0; size * size]);
    let mut row = Vec::new();
    for a in 0..size {
        add_to_each(a, &vec![prime; size.ilog(prime) as usize], &mut row);
        for (b, &sum) in row.iter().enumerate() {
            sums[a * size + b] = sum as u32;
            differences[sum * size + b] = a as u32;
        }
        let mut b = 1;
        let mut product = a;
        for _ in 1..size {
            products[a * size + b] = product as u32;
            quotients[product * size + b] = a as u32;
            (b, product) = (times_x[b], times_x[product]);
        }
    }
    [sums, differences, products, quotients]
}

/// Visits each line of a TD(`groups`, `points`) that `exists`, as its point in each group. There are two groups or more.
pub fn for_each_line(groups: usize, points: usize, mut visit: impl FnMut(&[usize])) {
    let mut times_x = vec![0];
    let mut radices = Vec::new();
    for (prime, size) in prime_powers(points as u64) {
        let lower = std::mem::take(&mut times_x);
        for product in times_generator(prime as usize, size as usize) {
            times_x.extend(lower.iter().map(|low| low + product * lower.len()));
        }
        radices.extend(std::iter::repeat_n(prime as usize, size.ilog(prime) as usize));
    }
    let mut line = vec![0; groups];
    let mut sums = vec![Vec::new(); groups - 2];
    for b in 0..points {
        let mut term = b;
        for row in &mut sums {
            add_to_each(term, &radices, row);
            term = times_x[term];
        }
        line[groups - 1] = b;
        for a in 0..points {
            line[0] = a;
            for (point, row) in line[1..].iter_mut().zip(&sums) {
                *point = row[a];
            }
            visit(&line);
        }
    }
}

/// Makes `row[a]` the sum of a and `term`, digit by digit with no carry.
fn add_to_each(mut term: usize, radices: &[usize], row: &mut Vec<usize>) {
    *row = vec![0];
    for &radix in radices {
        let lower = std::mem::take(row);
        for digit in 0..radix {
            let high = (digit + term) % radix * lower.len();
            row.extend(lower.iter().map(|low| low + high));
        }
        term /= radix;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    #[test]
    fn any_two_points_of_different_groups_lie_on_one_line() {
        for points in 1..=36 {
            let groups = (2..10).rfind(|&groups| super::exists(groups, points)).unwrap() as usize;
            let mut pairs = HashSet::new();
            super::for_each_line(groups, points as usize, |line| {
                for j in 0..groups {
                    assert!(line[j] < points as usize && (0..j).all(|i| pairs.insert((i, line[i], j, line[j]))));
                }
            });
            assert_eq!(pairs.len(), groups * (groups - 1) / 2 * (points * points) as usize);
        }
        assert!(super::exists(9, 8) && !super::exists(10, 8) && !super::exists(4, 6) && super::exists(4, 12));
    }
}
