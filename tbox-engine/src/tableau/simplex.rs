//! Small integer programs: branch and bound over an exact, fraction-free dual simplex.

use abox_kb::{Cancel, Cancelled};

/// `Σ coefficients[i] · x[i] ≤ bound`
#[derive(Clone, Debug)]
pub struct Row {
    pub coefficients: Vec<i128>,
    pub bound: i128,
}

/// Why there is no verdict.
#[derive(Debug)]
pub enum Halt {
    Cancelled(Cancelled),
    TooLarge,
}

/// Row `i` reads `scale · basic[i] + Σ cells[i][j] · free[j] = cells[i][width]`. The last row is the objective.
struct Dictionary {
    cells: Vec<Vec<i128>>,
    scale: i128,
    basic: Vec<usize>,
    free: Vec<usize>,
}

impl Dictionary {
    /// Minimising the sum of the unknowns makes the slack basis dual feasible.
    fn new(width: usize, rows: &[Row]) -> Self {
        let mut cells: Vec<Vec<i128>> = rows.iter().map(|row| [&row.coefficients[..], &[row.bound]].concat()).collect();
        cells.push([vec![1; width], vec![0]].concat());
        Self { cells, scale: 1, basic: (width..width + rows.len()).collect(), free: (0..width).collect() }
    }

    /// Whether there is a rational solution. Bland's rule prevents cycling.
    fn optimise(&mut self, cancel: &Cancel) -> Result<bool, Halt> {
        let (height, width) = (self.basic.len(), self.free.len());
        while let Some(row) = (0..height).filter(|&i| self.cells[i][width] < 0).min_by_key(|&i| self.basic[i]) {
            cancel.check().map_err(Halt::Cancelled)?;
            let (costs, cells) = (&self.cells[height], &self.cells[row]);
            let cheapest = (0..width).filter(|&j| cells[j] < 0).min_by(|&a, &b| {
                (costs[a] * -cells[b]).cmp(&(costs[b] * -cells[a])).then(self.free[a].cmp(&self.free[b]))
            });
            let Some(column) = cheapest else { return Ok(false) };
            self.pivot(row, column)?;
        }
        Ok(true)
    }

    /// Pivots on a negative cell. Every cell is a minor of the first dictionary, so the divisions are exact, and is kept
    /// within 63 bits, so the products fit.
    fn pivot(&mut self, row: usize, column: usize) -> Result<(), Halt> {
        let mut leaving = std::mem::take(&mut self.cells[row]);
        let pivot = leaving[column];
        for cells in self.cells.iter_mut().filter(|cells| !cells.is_empty()) {
            let factor = cells[column];
            if factor == 0 && pivot == -self.scale {
                continue;
            }
            for (cell, &other) in cells.iter_mut().zip(&leaving) {
                *cell = divide(factor * other - *cell * pivot, self.scale);
                if cell.unsigned_abs() >> 62 != 0 {
                    return Err(Halt::TooLarge);
                }
            }
            cells[column] = factor;
        }
        leaving[column] = self.scale;
        self.cells[row] = leaving.into_iter().map(|cell| -cell).collect();
        self.scale = -pivot;
        std::mem::swap(&mut self.basic[row], &mut self.free[column]);
        Ok(())
    }

    /// The unknowns, times `scale`.
    fn values(&self) -> Vec<i128> {
        let width = self.free.len();
        let mut values = vec![0; width];
        for (&unknown, cells) in self.basic.iter().zip(&self.cells).filter(|(unknown, _)| **unknown < width) {
            values[unknown] = cells[width];
        }
        values
    }
}

/// Divides by a positive number. Nearly all numbers are small, and a division of 128 bits is slow.
fn divide(dividend: i128, divisor: i128) -> i128 {
    match (i64::try_from(dividend), i64::try_from(divisor)) {
        (_, Ok(1)) => dividend,
        (Ok(dividend), Ok(divisor)) => (dividend / divisor).into(),
        _ => dividend / divisor,
    }
}

/// Non-negative integers for `width` unknowns that satisfy the rows, if there are any.
pub fn solve(width: usize, rows: Vec<Row>, cancel: &Cancel) -> Result<Option<Vec<i128>>, Halt> {
    let mut open = vec![rows];
    while let Some(rows) = open.pop() {
        let mut dictionary = Dictionary::new(width, &rows);
        if !dictionary.optimise(cancel)? {
            continue;
        }
        let (values, scale) = (dictionary.values(), dictionary.scale);
        let Some(split) = values.iter().position(|value| value % scale != 0) else {
            return Ok(Some(values.into_iter().map(|value| value / scale).collect()));
        };
        let floor = values[split] / scale;
        for (sign, bound) in [(1, floor), (-1, -floor - 1)] {
            let coefficients: Vec<i128> = (0..width).map(|unknown| if unknown == split { sign } else { 0 }).collect();
            // The new bound is tighter than any other row with these coefficients.
            let others = rows.iter().filter(|row| row.coefficients != coefficients).cloned();
            open.push(others.chain([Row { coefficients: coefficients.clone(), bound }]).collect());
        }
    }
    Ok(None)
}
