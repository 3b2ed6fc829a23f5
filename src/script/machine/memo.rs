//! What earlier calls did, by everything that they could have depended on.

use rustc_hash::FxHashMap;

use super::State;
use crate::geometry::Vector;
use crate::scene::GroupId;
use crate::script::program::{
    Formula, Function, Instruction, Operation, Program, Variable, register,
};
use crate::script::syntax::{Operator, Type};

/// The memo starts afresh once it holds this many effects, which bounds it to about 30 MB.
const CAPACITY: usize = 32_768;

/// How many look-ups a rule may waste before it has to earn more.
const CREDIT: u64 = 4_096;

/// A reuse earns a look-up for each this many parts that it saves.
const PARTS_A_LOOKUP: u64 = 4;

/// A rule out of credit is looked up once in this many calls, in case it has begun to repeat.
const RETRY: u32 = 256;

/// Calls are no longer recorded after this many, since each costs more memory than its own parts.
const MOST_RECORDINGS: usize = 500_000;

/// The last bits of a product depend on the order of its factors. Where they cannot matter, they
/// stay out of the key.
const NOISE_BITS: u32 = 10;

/// The rule, its arguments, and the state up to a similarity.
pub(super) type CallKey = Box<[u64]>;

/// The effect of a call that was recorded.
#[derive(Clone, Copy)]
pub(super) struct CallEffect {
    /// Its parts, in its own coordinates.
    pub group: GroupId,
    pub parts: u64,
    /// The state that it leaves, likewise.
    pub exit: State,
    /// The sizes of turtle at which it does the same.
    pub sizes: Sizes,
    /// How many calls it nests inside itself.
    pub height: usize,
}

/// From `least` up to, but not including, `most`.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub least: f64,
    pub most: f64,
}

impl Sizes {
    pub fn contains(self, size: f64) -> bool {
        (self.least..self.most).contains(&size)
    }
}

pub(super) enum Recall<'a> {
    Known(&'a CallEffect),
    /// Worth recording.
    New(CallKey),
    /// To be run the plain way.
    Plain,
}

pub(super) struct Memo {
    /// No effects at all marks a call that cannot be instanced.
    effects: FxHashMap<CallKey, Vec<CallEffect>>,
    held: usize,
    recordings: usize,
    /// The registers that the program can change, and whether their last bits can matter.
    changing: Vec<(usize, bool)>,
    /// For each rule; `None` if it is never instanced.
    accounts: Vec<Option<Account>>,
    key: Vec<u64>,
}

#[derive(Clone, Copy)]
struct Account {
    credit: u64,
    calls_refused: u32,
}

impl Memo {
    /// Without `instancing`, every rule starts as one that does not repeat.
    pub fn new(program: &Program, instancing: bool) -> Self {
        let account = Account {
            credit: if instancing { CREDIT } else { 0 },
            calls_refused: 0,
        };
        Self {
            effects: FxHashMap::default(),
            held: 0,
            recordings: 0,
            changing: changing_registers(program),
            accounts: program
                .rules
                .iter()
                .map(|rule| rule.is_compound.then_some(account))
                .collect(),
            key: Vec::new(),
        }
    }

    /// A memo that knows only which rules are worth looking up.
    pub fn emptied(&self) -> Self {
        Self {
            effects: FxHashMap::default(),
            held: 0,
            recordings: 0,
            changing: self.changing.clone(),
            accounts: self.accounts.clone(),
            key: Vec::new(),
        }
    }

    /// Whether a rule has turned out not to repeat.
    #[inline]
    pub fn has_given_up(&self, rule: usize) -> bool {
        self.accounts[rule].is_some_and(|account| account.credit == 0)
    }

    /// Whether looking this call up is likely to pay. In a random tree, it soon is not.
    #[inline]
    pub fn is_worth_asking(&mut self, rule: usize) -> bool {
        let Some(account) = &mut self.accounts[rule] else {
            return false;
        };
        if account.credit > 0 {
            account.credit -= 1;
            return true;
        }
        account.calls_refused = (account.calls_refused + 1) % RETRY;
        account.calls_refused == 0
    }

    /// Looks up a call by a turtle whose true size is `size`.
    pub fn recall(
        &mut self,
        rule: usize,
        arguments: &[Vector],
        state: &State,
        size: f64,
    ) -> Recall<'_> {
        let proportions = state.pose.scale / state.pose.size();
        self.key.clear();
        self.key.extend([rule as u64, state.menger_pattern.into()]);
        self.key
            .extend(proportions.iter().copied().map(without_noise));
        self.key
            .extend(self.changing.iter().map(|&(index, exact)| match exact {
                true => state.registers[index].to_bits(),
                false => without_noise(state.registers[index]),
            }));
        self.key
            .extend(arguments.iter().flatten().map(|value| value.to_bits()));

        let effects = self.effects.get(&self.key[..]);
        if effects.is_some_and(Vec::is_empty) {
            return Recall::Plain;
        }
        let Some(effect) = effects
            .into_iter()
            .flatten()
            .find(|effect| effect.sizes.contains(size))
        else {
            self.recordings += 1;
            let affordable = self.recordings <= MOST_RECORDINGS;
            return if affordable {
                Recall::New(self.key[..].into())
            } else {
                Recall::Plain
            };
        };
        if let Some(account) = &mut self.accounts[rule] {
            account.credit = CREDIT.min(account.credit + effect.parts / PARTS_A_LOOKUP);
        }
        Recall::Known(effect)
    }

    /// Remembers what a call did, or with `None` that it cannot be instanced.
    pub fn remember(&mut self, key: CallKey, effect: Option<CallEffect>) {
        if self.held == CAPACITY {
            self.effects.clear();
            self.held = 0;
        }
        self.held += 1;
        let effects = self.effects.entry(key).or_default();
        match effect {
            Some(effect) => {
                effects.reserve_exact(1);
                effects.push(effect);
            }
            None => effects.clear(),
        }
    }
}

fn without_noise(value: f64) -> u64 {
    (value.to_bits() + (1 << (NOISE_BITS - 1))) >> NOISE_BITS
}

/// The material's last bits cannot matter if the script only ever blends it into the material.
fn changing_registers(program: &Program) -> Vec<(usize, bool)> {
    let is_material =
        |variable: &Variable| matches!(variable, Variable::Register(..register::RECURSIONS, _));
    let reads_material = |formula: &Formula| {
        formula.operations.iter().any(|(operation, ..)| matches!(operation, Operation::Read(variable, _) if is_material(variable)))
    };
    let blends = |formula: &Formula| {
        use {Function::*, Operator::*};
        formula.operations.iter().all(|(operation, ..)| {
            matches!(
                operation,
                Operation::Read(..)
                    | Operation::Apply(
                        Mix | Min | Max | Binary(Add | Subtract | Multiply | Divide),
                        _
                    )
            )
        })
    };
    let (mut changes, mut material_matters) = ([false; register::COUNT], false);
    changes[register::RECURSIONS] = true;
    for instruction in &program.code {
        if let Instruction::Assign {
            variable: Variable::Register(first, kind),
            ..
        } = instruction
        {
            changes[*first..][..if *kind == Type::Vector { 3 } else { 1 }].fill(true);
        }
        let harmless = matches!(instruction, Instruction::Assign { variable, value, .. } if is_material(variable) && blends(value));
        material_matters |= !harmless && instruction.formulas().into_iter().any(reads_material);
    }
    let changing = (0..register::COUNT).filter(|&index| changes[index]);
    changing
        .map(|index| (index, material_matters || index >= register::RECURSIONS))
        .collect()
}
