//! The tree of an expression.

use super::functions::Function;
use crate::sys::int::Int;

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub(crate) kind: Kind,
    pub(crate) position: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Number(Int),
    Name(String),
    /// A name that the text itself declares as the generator of its field.
    Generator,
    /// Each term with whether it is subtracted.
    Sum(Vec<(bool, Expression)>),
    /// Each factor with whether it divides.
    Product(Vec<(bool, Expression)>),
    Power(Box<[Expression; 2]>),
    Sqrt(Box<Expression>),
    /// The coefficients start from the constant term.
    Polynomial {
        coefficients: Vec<Expression>,
        variable: Box<Expression>,
    },
    Equation(Box<[Expression; 2]>),
    List(Vec<Expression>),
    Call(Function, Vec<Expression>),
}

impl Kind {
    pub(crate) fn at(self, position: usize) -> Expression {
        Expression { kind: self, position }
    }
}

impl Expression {
    /// The items of a list; anything else is a list of one.
    pub(crate) fn items(&self) -> &[Expression] {
        if let Kind::List(items) = &self.kind { items } else { std::slice::from_ref(self) }
    }

    pub(crate) fn name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }

    /// The name and the value of `name = value`.
    pub(crate) fn labelled(&self) -> Option<(&str, &Expression)> {
        let Kind::Equation(sides) = &self.kind else { return None };
        Some((sides[0].name()?, &sides[1]))
    }

    pub(crate) fn parts(&self) -> Vec<&Expression> {
        match &self.kind {
            Kind::Number(_) | Kind::Name(_) | Kind::Generator => Vec::new(),
            Kind::Sum(parts) | Kind::Product(parts) => parts.iter().map(|(_, part)| part).collect(),
            Kind::Power(parts) | Kind::Equation(parts) => parts.iter().collect(),
            Kind::Sqrt(part) => vec![part],
            Kind::Polynomial { coefficients, variable } => coefficients.iter().chain([&**variable]).collect(),
            Kind::List(parts) | Kind::Call(_, parts) => parts.iter().collect(),
        }
    }

    pub(crate) fn parts_mut(&mut self) -> Vec<&mut Expression> {
        match &mut self.kind {
            Kind::Number(_) | Kind::Name(_) | Kind::Generator => Vec::new(),
            Kind::Sum(parts) | Kind::Product(parts) => parts.iter_mut().map(|(_, part)| part).collect(),
            Kind::Power(parts) | Kind::Equation(parts) => parts.iter_mut().collect(),
            Kind::Sqrt(part) => vec![part],
            Kind::Polynomial { coefficients, variable } => coefficients.iter_mut().chain([&mut **variable]).collect(),
            Kind::List(parts) | Kind::Call(_, parts) => parts.iter_mut().collect(),
        }
    }

    /// Whether the expression or any part of it satisfies the test.
    pub(crate) fn any(&self, test: &mut impl FnMut(&Expression) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.any(test))
    }

    pub(crate) fn has_generator(&self) -> bool {
        self.any(&mut |part| matches!(part.kind, Kind::Generator))
    }

    /// Takes a variable as the generator.
    pub(crate) fn make_generator(&mut self, variable: &str) {
        if self.name() == Some(variable) {
            self.kind = Kind::Generator;
        }
        self.parts_mut().into_iter().for_each(|part| part.make_generator(variable));
    }

    pub(crate) fn depth(&self) -> usize {
        1 + self.parts().into_iter().map(Self::depth).max().unwrap_or(0)
    }

    /// About the number of words of memory that the tree takes.
    pub(crate) fn size(&self) -> usize {
        let own = match &self.kind {
            Kind::Number(number) => number.bits() / 64,
            Kind::Name(name) => name.len() / 8,
            _ => 0,
        };
        8 + own + self.parts().into_iter().map(Self::size).sum::<usize>()
    }

    /// The numbers outside exponents, each with its position.
    pub(crate) fn coefficients(&self) -> Vec<(&Int, usize)> {
        match &self.kind {
            Kind::Number(number) => vec![(number, self.position)],
            Kind::Power(parts) => parts[0].coefficients(),
            _ => self.parts().into_iter().flat_map(Self::coefficients).collect(),
        }
    }

    /// The first few distinct names, each with its first position.
    pub(crate) fn names(&self) -> Vec<(String, usize)> {
        let mut names: Vec<(String, usize)> = Vec::new();
        self.any(&mut |part| {
            if let Kind::Name(name) = &part.kind
                && names.iter().all(|(known, _)| known != name)
            {
                names.push((name.clone(), part.position));
            }
            names.len() > 8
        });
        names
    }
}
