//! Boolean circuits over a SAT solver.

pub use batsat::Lit as Bit;
use batsat::{BasicSolver, SolverInterface, lbool};

pub struct Circuit {
    solver: BasicSolver,
    truth: Bit,
}

impl Circuit {
    pub fn new() -> Self {
        let mut solver = BasicSolver::default();
        let truth = Bit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { solver, truth }
    }

    pub fn constant(&self, value: bool) -> Bit {
        if value { self.truth } else { !self.truth }
    }

    pub fn input(&mut self) -> Bit {
        Bit::new(self.solver.new_var_default(), true)
    }

    /// Demands that one of `bits` is true.
    pub fn require(&mut self, bits: &[Bit]) {
        self.solver.add_clause_reuse(&mut bits.to_vec());
    }

    pub fn and(&mut self, bits: &[Bit]) -> Bit {
        let bits: Vec<_> = bits.iter().copied().filter(|&bit| bit != self.truth).collect();
        match bits[..] {
            [] => self.truth,
            [only] => only,
            _ if bits.contains(&!self.truth) => !self.truth,
            _ => {
                let all = self.input();
                bits.iter().for_each(|&bit| self.require(&[!all, bit]));
                self.require(&bits.iter().map(|&bit| !bit).chain([all]).collect::<Vec<_>>());
                all
            }
        }
    }

    pub fn or(&mut self, bits: &[Bit]) -> Bit {
        !self.and(&bits.iter().map(|&bit| !bit).collect::<Vec<_>>())
    }

    /// Whether at least `count` of `bits` are true.
    pub fn at_least(&mut self, count: u32, bits: &[Bit]) -> Bit {
        if count == 1 {
            return self.or(bits);
        }
        // `reached[k]`: at least k of the bits so far are true.
        let mut reached: Vec<_> = (0..=count).map(|k| self.constant(k == 0)).collect();
        for &bit in bits {
            for k in (1..reached.len()).rev() {
                let now = self.and(&[reached[k - 1], bit]);
                reached[k] = self.or(&[reached[k], now]);
            }
        }
        reached[count as usize]
    }

    /// Whether the inputs can meet every demand.
    pub fn is_satisfiable(&mut self) -> bool {
        self.solver.solve_limited(&[]) == lbool::TRUE
    }
}
