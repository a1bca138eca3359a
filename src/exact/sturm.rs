//! The roots of a polynomial in `(0, 1]`, and the signs of others at them.
//!
//! By the theorem of Sturm and Tarski, the signs of `q` at the distinct roots of `p` in a window add
//! up to the sign changes that the remainder sequence of `p` and `p′q` loses across it. Signs are taken
//! just after each end, so a window is `(from, to]`, and no root is special: neither a multiple one,
//! one on an end, nor one that `q` shares.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::polynomial::Polynomial;
use super::ring::Ring;

/// The finest f64 is `2^-1074`.
const MOST_PLACES: usize = 1074;
const MANTISSA_BITS: u64 = f64::MANTISSA_DIGITS as u64;

/// The times above `from / 2^places`, up to and with `(from + 1) / 2^places`.
#[derive(Clone)]
struct Window {
    from: BigInt,
    places: usize,
}

impl Window {
    fn halves(&self) -> [Self; 2] {
        [0, 1].map(|half| Self { from: (&self.from << 1) + half, places: self.places + 1 })
    }
}

struct Sequence(Vec<Polynomial>);

impl Sequence {
    fn new(p: &Polynomial, q: &Polynomial) -> Self {
        let mut members = vec![p.clone()];
        let (mut next, mut common) = (p.derivative().mul(q).remainder(p).0, BigInt::from(1));
        while !next.is_zero() {
            let (remainder, factor) = members[members.len() - 1].remainder(&next);
            members.push(next);
            // Each remainder is a multiple of the factor of the one before (Collins's reduced sequence).
            // Left in, those would make the integers' lengths grow exponentially.
            (next, common) = (remainder.over(&-common), factor);
        }
        Self(members)
    }

    fn sum_of_signs(&self, window: &Window) -> isize {
        let changes = |at: &BigInt| {
            let signs: Vec<_> = self.0.iter().map(|member| member.sign_after(at, window.places)).collect();
            signs.windows(2).filter(|pair| pair[0] != pair[1]).count() as isize
        };
        changes(&window.from) - changes(&(&window.from + 1))
    }
}

/// The one root of a polynomial in a window.
pub struct Root<'a> {
    of: &'a Polynomial,
    window: Window,
}

/// In order of time. A polynomial that is zero throughout has none.
pub fn roots(of: &Polynomial) -> impl Iterator<Item = Root<'_>> {
    let counter = Sequence::new(of, &Polynomial::whole(1));
    let mut pending = vec![Window { from: BigInt::ZERO, places: 0 }];
    std::iter::from_fn(move || {
        loop {
            let window = pending.pop()?;
            match counter.sum_of_signs(&window) {
                0 => {}
                1 => return Some(Root { of, window }),
                _ => pending.extend(window.halves().into_iter().rev()),
            }
        }
    })
}

impl Root<'_> {
    /// How `other` compares with zero at the root.
    pub fn sign_of(&self, other: &Polynomial) -> Ordering {
        Sequence::new(self.of, other).sum_of_signs(&self.window).cmp(&0)
    }

    /// The latest f64 before the root.
    pub fn time(&self) -> f64 {
        let Window { from, places } = &self.window;
        let before = self.of.sign_after(from, *places);
        // One sign is enough to follow a root at which it changes.
        let keeps_sign = before == self.of.sign_after(&(from + 1), *places);
        let counter = keeps_sign.then(|| Sequence::new(self.of, &Polynomial::whole(1)));
        let mut window = self.window.clone();
        while window.from.bits() < MANTISSA_BITS && window.places < MOST_PLACES {
            let [early, late] = window.halves();
            let is_early = match &counter {
                Some(counter) => counter.sum_of_signs(&early) > 0,
                None => self.of.sign_after(&late.from, late.places) != before,
            };
            window = if is_early { early } else { late };
        }
        // Telling two roots apart may have taken more places than an f64 has.
        let extra = (window.from.bits().saturating_sub(MANTISSA_BITS) as usize)
            .max(window.places.saturating_sub(MOST_PLACES));
        let whole = (window.from >> extra).to_f64().unwrap_or(0.0);
        (extra..window.places).fold(whole, |time, _| 0.5 * time)
    }
}
