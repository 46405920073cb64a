//! The programs of section 4 at k = 6, run as printed but without `SetPrecision`'s rounding.

use super::claims::{Claims, Evidence, list, undecided};
use super::examples::generated;
use super::series::{equation_24, equation_29};
use crate::arith::{Ball, Precision};
use crate::error::Result;
use crate::machin::arctan::arctan;
use crate::machin::beta1::beta1;

const TABLE: [&str; 10] = [
    "-0.0144354827911",
    "-0.014435232407997704",
    "-0.01443523240799679443925",
    "-0.0144352324079967944392951115",
    "-0.014435232407996794439295110969614",
    "-0.01443523240799679443929511096961893161",
    "-0.0144352324079967944392951109696189315443963",
    "-0.014435232407996794439295110969618931544397010224",
    "-0.01443523240799679443929511096961893154439701021536520",
    "-0.0144352324079967944392951109696189315443970102153652922241",
];
/// `Z[2]` to `Z[7]`.
const ITERATES: [&str; 6] = [
    "-0.007217741202976670",
    "-0.0072177415380702764955539959679745",
    "-0.007217741538070276496341355727565814620855106722642861542089449654",
    "-0.0072177415380702764963413557275658146208547604442639281574736378557476943588732396841194952655394831496822345850",
    LAST_ITERATE,
    LAST_ITERATE,
];
const LAST_ITERATE: &str = "-0.0072177415380702764963413557275658146208547604442639281574736378557476943589173103523987561592363321127420913537";
const Y: &str = "-0.01443523240799679443929511096961893154439701021537";
const Y2: &str = "-0.014435232407996794439295110969618931544397010215365292222928740206431337484883800802495521020607068736057611275";
const PI2: &str = "3.141592653589793238462643383279502884197169399375105820974944592307816406286208998628034825342117067980868275870";

struct Formula<'a> {
    at: Precision<'a>,
    pi: Ball,
    over_beta1: Ball,
    over_beta2: Ball,
}

impl Formula<'_> {
    /// 2^(k−1)·arctan(1/β1), by `terms` terms of equation 24.
    fn first_term(&self, terms: u64) -> Ball {
        equation_24(terms, &self.over_beta1, self.at).shifted(5)
    }

    /// One step from y, given z = tan(y/2).
    fn equation_27(&self, y: &Ball, z: &Ball) -> Ball {
        let (at, one, twice, square) = (self.at, Ball::exact(1), z.clone().shifted(1), self.at.square(z));
        let (sine, tangent) =
            (at.div(&twice, &at.add(&one, &square)), at.div(&twice, &at.sub(&one, &square)));
        at.sub(y, &at.mul(&at.sub(&one, &at.square(&sine)), &at.sub(&tangent, &self.over_beta2)))
    }
}

pub fn check(claims: &mut Claims) -> Result<()> {
    let (at, beta1) = (claims.at, beta1(claims.arith, 6)?);
    let formula = Formula {
        at,
        pi: claims.pi()?,
        over_beta2: at.div(&Ball::exact(1), &claims.ball(&generated(claims.arith, &beta1, 6))),
        over_beta1: at.div(&Ball::exact(1), &Ball::exact(beta1)),
    };
    linear(claims, &formula)?;
    quadratic(claims, &formula)
}

fn linear(claims: &mut Claims, formula: &Formula) -> Result<()> {
    let (at, first_term) = (claims.at, formula.first_term(1000));
    let start = arctan(&formula.over_beta2, at);
    claims.decimal("Section 4.1: z[1]", "-0.014435", &start)?;
    let (mut y, mut counts) = (formula.over_beta2.clone(), Vec::new());
    for (p, printed) in (2..).zip(TABLE) {
        let angle = y.clone().shifted(-1);
        let z = (2..=p).fold(start.clone(), |z, q| equation_29(&z, &equation_24(q, &z, at), &angle, at));
        y = formula.equation_27(&y, &z);
        claims.decimal(format!("Section 4.1: row {} of the table", p - 1), printed, &y)?;
        if let Some(computed) = ["-0.01443648532306", "-0.0144352324080251273"].get(p as usize - 2) {
            claims.known_slip(computed);
        }
        counts.push(claims.agreement(&formula.pi, &at.add(&first_term, &y).shifted(2)) as i64);
    }
    claims.equal(
        "Section 4.1: correct digits of π",
        "5, 12, 21, 26, 31, 36, 41, 46, 51, 56",
        list(&counts),
        Evidence::Enclosure,
    );
    let gains = list(counts.windows(2).map(|pair| pair[1] - pair[0]));
    claims.equal("Section 4.1: digits gained", "7, 9, 5, 5, 5, 5, 5, 5, 5", gains, Evidence::Enclosure);
    Ok(())
}

fn quadratic(claims: &mut Claims, formula: &Formula) -> Result<()> {
    const D: u64 = 50;
    let (at, scale) = (claims.at, claims.power_of_ten(D as usize));
    let known = at.sub(&formula.pi.clone().shifted(-2), &formula.first_term((2 * D).div_ceil(4)));
    let y = at.div(&Ball::exact(at.mul(&known, &scale).floor().ok_or_else(undecided)?), &scale);
    claims.equal("Section 4.2: Y, from 50 digits", Y, claims.fixed(&y, D as usize)?, Evidence::Enclosure);

    let accuracy = |q: u64| if 4 << q < 2 * D { 4 << q } else { 2 * D + 10 };
    let last = (1..).take_while(|&q| accuracy(q) < 2 * D).count() + 2;
    claims.equal("Section 4.2: the index q", "6", last, Evidence::Exact);
    let (angle, mut iterates) = (y.clone().shifted(-1), vec![claims.number("-0.007")?]);
    for q in 2..=7 {
        let z = &iterates[iterates.len() - 1];
        iterates.push(equation_29(z, &equation_24(accuracy(q - 1).div_ceil(4), z, at), &angle, at));
    }
    let tangent = &iterates[last - 1];
    for ((q, printed), z) in (2..).zip(ITERATES).zip(&iterates[1..]) {
        let printed = claims.number(printed)?;
        let (places, converged) = (claims.agreement(z, &printed), claims.agreement(&printed, tangent));
        // Places that have not converged depend on how the program rounds.
        let due = if q >= last { 113 } else { converged.min(claims.agreement(z, tangent)) };
        let claim = format!("Section 4.2: Z[{q}], as far as it has converged");
        claims.row(
            claim,
            format!("{due} places"),
            format!("agrees to {places}"),
            Evidence::Enclosure,
            places >= due,
        );
    }

    let y2 = formula.equation_27(&y, &iterates[last - 1]);
    claims.decimal("Section 4.2: Y2", Y2, &y2)?;
    let places = claims.agreement(&y2, &arctan(&formula.over_beta2, at));
    claims.row(
        "Section 4.2: places to which Y2 is arctan(1/β2)",
        "100",
        places,
        Evidence::Enclosure,
        places >= 100,
    );
    let pi2 = at.add(&formula.first_term(D), &y2).shifted(2);
    claims.decimal("Section 4.2: pi2", PI2, &pi2)?;
    claims.equal(
        "Section 4.2: correct digits, up from 50",
        "101",
        claims.agreement(&formula.pi, &pi2),
        Evidence::Enclosure,
    );
    Ok(())
}
