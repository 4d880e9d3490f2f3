//! Integer feasibility by branch and bound over an exact simplex. It allots data values, and the successors of number
//! restrictions.
//!
//! The simplex is that of Dutertre and de Moura, "A Fast Linear-Arithmetic Solver for DPLL(T)", with Bland's rule.

use crate::values::number::Number;
use abox_vocabulary::{Cancel, Cancelled};

/// Bounds on a sum of unknowns.
#[derive(Debug)]
pub struct Sum {
    /// The places of the unknowns.
    pub terms: Vec<usize>,
    /// The lower bound.
    pub least: u64,
    /// The upper bound.
    pub most: u64,
}

/// The variables are the unknowns and then the sums. Each non-basic one is within its bounds.
struct Tableau {
    /// A basic variable, and its coefficients on all variables.
    rows: Vec<(usize, Vec<Number>)>,
    values: Vec<Number>,
    bounds: Vec<(Number, Number)>,
}

/// Natural numbers, each at most its entry in `most`, that meet all sums. Earlier unknowns are tried first.
pub fn solve(most: &[u64], sums: &[Sum], cancel: &Cancel) -> Result<Option<Vec<u64>>, Cancelled> {
    let count = most.len() + sums.len();
    let number = |n: u64| Number::from(i128::from(n));
    let row = |(i, sum): (usize, &Sum)| {
        let mut row = vec![Number::ZERO; count];
        sum.terms.iter().for_each(|term| row[*term] = Number::ONE);
        (most.len() + i, row)
    };
    let bounds = most.iter().map(|most| (0, *most)).chain(sums.iter().map(|sum| (sum.least, sum.most)));
    let mut tableau = Tableau {
        rows: sums.iter().enumerate().map(row).collect(),
        values: vec![Number::ZERO; count],
        bounds: bounds.map(|(least, most)| (number(least), number(most))).collect(),
    };
    let mut branches = vec![tableau.bounds.clone()];
    while let Some(bounds) = branches.pop() {
        tableau.set_bounds(bounds);
        if !tableau.repair(cancel)? {
            continue;
        }
        let unknowns = &tableau.values[..most.len()];
        let Some(split) = unknowns.iter().position(|value| !value.is_integer()) else {
            return Ok(Some(unknowns.iter().map(Number::to_size).collect()));
        };
        let (mut down, mut up) = (tableau.bounds.clone(), tableau.bounds.clone());
        down[split].1 = unknowns[split].floor();
        up[split].0 = &down[split].1 + &Number::ONE;
        branches.extend([down, up]);
    }
    Ok(None)
}

impl Tableau {
    /// The bound that a variable breaks.
    fn broken(&self, variable: usize) -> Option<&Number> {
        let ((least, most), value) = (&self.bounds[variable], &self.values[variable]);
        if value < least { Some(least) } else { (value > most).then_some(most) }
    }

    /// Adds to a non-basic variable.
    fn shift(&mut self, variable: usize, change: &Number) {
        self.values[variable] = &self.values[variable] + change;
        for (basic, row) in &self.rows {
            self.values[*basic] = &self.values[*basic] + &(&row[variable] * change);
        }
    }

    fn set_bounds(&mut self, bounds: Vec<(Number, Number)>) {
        self.bounds = bounds;
        for variable in 0..self.values.len() {
            if let Some(bound) = self.broken(variable)
                && self.rows.iter().all(|row| row.0 != variable)
            {
                self.shift(variable, &(bound - &self.values[variable]));
            }
        }
    }

    /// Brings all variables within their bounds, if rational values can do that.
    fn repair(&mut self, cancel: &Cancel) -> Result<bool, Cancelled> {
        loop {
            cancel.check()?;
            let broken = self.rows.iter().enumerate().filter_map(|(i, row)| Some((row.0, i, self.broken(row.0)?)));
            let Some((basic, index, bound)) = broken.min() else { return Ok(true) };
            let (gap, row) = (bound - &self.values[basic], &self.rows[index].1);
            let helps = |&variable: &usize| {
                let (least, most) = &self.bounds[variable];
                let limit = if (row[variable] > Number::ZERO) == (gap > Number::ZERO) { most } else { least };
                row[variable] != Number::ZERO && self.values[variable] != *limit
            };
            let Some(entering) = (0..row.len()).find(helps) else { return Ok(false) };
            self.shift(entering, &(&gap / &row[entering]));
            self.pivot(index, entering);
        }
    }

    fn pivot(&mut self, index: usize, entering: usize) {
        let (leaving, mut solved) = std::mem::take(&mut self.rows[index]);
        let divisor = -&std::mem::replace(&mut solved[entering], Number::ZERO);
        solved[leaving] = -&Number::ONE;
        solved.iter_mut().for_each(|coefficient| *coefficient = &*coefficient / &divisor);
        for (_, row) in self.rows.iter_mut().filter(|(_, row)| row.get(entering).is_some_and(|c| *c != Number::ZERO)) {
            let factor = std::mem::replace(&mut row[entering], Number::ZERO);
            for (coefficient, term) in row.iter_mut().zip(&solved).filter(|(_, term)| **term != Number::ZERO) {
                *coefficient = &*coefficient + &(&factor * term);
            }
        }
        self.rows[index] = (entering, solved);
    }
}
