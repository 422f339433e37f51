//! The tree of an expression.

use super::functions::Function;
use crate::sys::int::Int;

/// A node in the tree of a formula, with its place in the text.
#[derive(Clone, Debug)]
pub(crate) struct Expression {
    /// This is the operation of the node, with its operands.
    pub(crate) kind: Kind,
    /// An error in this node points at the character of this index in the text.
    pub(crate) position: usize,
}

/// The operation at a node of an [`Expression`], with its operands.
#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// The node is an integer.
    Number(Int),
    /// The node is a variable, or a name that an assignment has defined.
    Name(String),
    /// The node is what the text itself declares as the generator of its field.
    Generator,
    /// The node is a sum. Each term comes after a flag that is `true` if it is subtracted.
    Sum(Vec<(bool, Expression)>),
    /// The node is a product. Each factor comes after a flag that is `true` if it is a divisor.
    Product(Vec<(bool, Expression)>),
    /// The node is a power, given by its base and then its exponent.
    Power(Box<[Expression; 2]>),
    /// The node is a square root of its operand.
    Sqrt(Box<Expression>),
    /// The node is the value at `variable` of the polynomial with these coefficients, from the constant term.
    Polynomial { coefficients: Vec<Expression>, variable: Box<Expression> },
    /// The node is an equation, given by its left and its right side.
    Equation(Box<[Expression; 2]>),
    /// The node is a list of items.
    List(Vec<Expression>),
    /// The node is a call of a function with these arguments.
    Call(Function, Vec<Expression>),
}

impl Kind {
    /// Returns the expression of this kind at the given position in the text.
    pub(crate) fn at(self, position: usize) -> Expression {
        Expression { kind: self, position }
    }
}

impl Expression {
    /// Returns the items of a list. Any other expression is taken as a list of one.
    pub(crate) fn items(&self) -> &[Expression] {
        if let Kind::List(items) = &self.kind { items } else { std::slice::from_ref(self) }
    }

    /// Returns the name that the expression consists of, or `None` if it is not a bare name.
    pub(crate) fn name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }

    /// Returns the name and the value of an expression `name = value`, or `None` for any other.
    pub(crate) fn labelled(&self) -> Option<(&str, &Expression)> {
        let Kind::Equation(sides) = &self.kind else { return None };
        Some((sides[0].name()?, &sides[1]))
    }

    /// Returns the operands of the top node.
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

    /// Returns the operands of the top node, so that they can be changed.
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

    /// Returns whether the expression, or any part of it at any depth, satisfies the test.
    pub(crate) fn any(&self, test: &mut impl FnMut(&Expression) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.any(test))
    }

    /// Returns whether the declared generator of the field occurs in the expression.
    pub(crate) fn has_generator(&self) -> bool {
        self.any(&mut |part| matches!(part.kind, Kind::Generator))
    }

    /// Replaces each occurrence of the name `variable` by the generator of the field.
    pub(crate) fn make_generator(&mut self, variable: &str) {
        if self.name() == Some(variable) {
            self.kind = Kind::Generator;
        }
        self.parts_mut().into_iter().for_each(|part| part.make_generator(variable));
    }

    /// Returns the number of nodes on the longest path from the top of the tree to a leaf.
    pub(crate) fn depth(&self) -> usize {
        1 + self.parts().into_iter().map(Self::depth).max().unwrap_or(0)
    }

    /// Returns about the number of words of memory that the tree takes.
    pub(crate) fn size(&self) -> usize {
        let own = match &self.kind {
            Kind::Number(number) => number.bits() / 64,
            Kind::Name(name) => name.len() / 8,
            _ => 0,
        };
        8 + own + self.parts().into_iter().map(Self::size).sum::<usize>()
    }

    /// Returns the numbers that stand outside exponents, each with its position in the text.
    pub(crate) fn coefficients(&self) -> Vec<(&Int, usize)> {
        match &self.kind {
            Kind::Number(number) => vec![(number, self.position)],
            Kind::Power(parts) => parts[0].coefficients(),
            _ => self.parts().into_iter().flat_map(Self::coefficients).collect(),
        }
    }

    /// Returns the distinct names in the expression, each with its first position. It stops after nine, which is more
    /// than any reader accepts.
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
