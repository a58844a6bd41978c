//! What counting says of a group that the user gives, on the labels that the search would choose.

use super::action::Action;
use crate::claim::conditions::block_counts;
use crate::claim::{Claim, Condition, Form};
use crate::support::numbers::is_prime;

/// An element of prime order fixes some block, if it cannot move them all or if it turns an edge over.
pub fn of(claim: &Claim, action: &Action) -> Condition {
    let condition = |holds, reason| Condition { name: "group", holds, reason };
    let counts: Vec<_> = claim.shapes.all().iter().zip(block_counts(claim).unwrap_or_default()).collect();
    for subgroup in action.subgroups.all.iter().filter(|subgroup| is_prime(subgroup.order() as u64)) {
        let prime = subgroup.order();
        let images = action.element(subgroup.elements[1]);
        let fixed = (0..action.n).filter(|&vertex| images[vertex] as usize == vertex).count();
        let can_be_fixed = |form: &Form, size: usize| match form {
            _ if size <= fixed => true,
            Form::Cycle => size.is_multiple_of(prime) || prime == 2 && fixed > 0 && !action.is_directed(),
            Form::Path if prime > 2 || action.is_directed() => false,
            _ => size > size % prime && size % prime <= fixed,
        };
        let turns_over = |vertex: usize| action.forward[vertex * action.n + images[vertex] as usize] != 0;
        let is_exact = action.is_simple && claim.graph.excess == 0 && !action.is_directed();
        let element = format!("an element of order {prime}");
        let cause = match counts
            .iter()
            .find(|&&(shape, (size, count))| count % prime as u64 != 0 && !can_be_fixed(&shape.form, size))
        {
            Some((_, (_, count))) => format!("{element} must fix one of {count} blocks"),
            None if prime == 2 && is_exact && (0..action.n).any(turns_over) && !counts.is_empty() => {
                if counts.iter().any(|&(shape, (size, _))| can_be_fixed(&shape.form, size)) {
                    continue;
                }
                format!("{element} turns an edge over, and so must fix its block")
            }
            None => continue,
        };
        return condition(false, format!("{cause}, which it cannot do with {fixed} of the vertices fixed"));
    }
    let order = action.order;
    let orbits = action.orbits.len();
    condition(true, format!("it has order {order}, and the number of its orbits on the vertices is {orbits}"))
}
