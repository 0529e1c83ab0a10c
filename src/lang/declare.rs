//! The macros by which `ast.rs` declares each operator once.
//!
//! An operator is a name with fields, as in `Take(source: Box<Expr>, side: Side, count: Number)`. The fields that hold
//! nodes are its children, and their sorts are the right side of its rule in the network's grammar. `as Slice` gives
//! that rule another name than the operator's own.
//!
//! A *leaf* has one operand, written `[text]` or `[number]`, and gives a text. `=> Masking` names a struct of its other
//! fields. Its file in `leaves/` implements `TextLeaf` or `NumberLeaf` for that, and everything else reaches it through
//! the patterns `text_leaf!()` and `number_leaf!()`.

/// Says of each type of field whether it holds a node.
macro_rules! fields {
    (nodes: $($node:ty as $sort:ident),*; parameters: $($parameter:ty),*;) => {
        trait Field {
            /// What it adds to the right side of a rule.
            const SORTS: &[Sort] = &[];
            fn each_node<'a>(&'a self, _visit: &mut impl FnMut(Node<'a>)) {}
            fn each_node_mut(&mut self, _visit: &mut dyn FnMut(NodeMut)) {}
        }

        $(impl Field for $parameter {})*

        $(impl Field for $node {
            const SORTS: &[Sort] = &[Sort::$sort];
            #[inline]
            fn each_node<'a>(&'a self, visit: &mut impl FnMut(Node<'a>)) {
                visit(Node::$sort(self));
            }
            fn each_node_mut(&mut self, visit: &mut dyn FnMut(NodeMut)) {
                visit(NodeMut::$sort(self));
            }
        })*

        impl<T: Field> Field for Box<T> {
            const SORTS: &[Sort] = T::SORTS;
            #[inline]
            fn each_node<'a>(&'a self, visit: &mut impl FnMut(Node<'a>)) {
                T::each_node(self, visit);
            }
            fn each_node_mut(&mut self, visit: &mut dyn FnMut(NodeMut)) {
                T::each_node_mut(self, visit);
            }
        }

        impl Field for Vec<Expr> {
            /// A first piece, and then the rest.
            const SORTS: &[Sort] = &[Sort::Text, Sort::Text];
            fn each_node<'a>(&'a self, visit: &mut impl FnMut(Node<'a>)) {
                self.iter().map(Node::Text).for_each(visit);
            }
            fn each_node_mut(&mut self, visit: &mut dyn FnMut(NodeMut)) {
                self.iter_mut().map(NodeMut::Text).for_each(visit);
            }
        }
    };
}

/// Declares the types of node, and from them `Node`, `Sort`, `Op` and the leaves' structs.
macro_rules! operators {
    (
        $(#[$about_texts:meta])* Text: Expr { $($texts:tt)* }
        text leaves { $(
            $(#[$about_t:meta])* $t:ident($($t_early:ident: $t_early_type:ty,)* [text] $(, $t_late:ident: $t_late_type:ty)*)
                => $t_struct:ident,
        )* }
        number leaves { $(
            $(#[$about_n:meta])* $n:ident([number] $(, $n_field:ident: $n_type:ty)*) => $n_struct:ident,
        )* }
        $($other_sorts:tt)*
    ) => {
        $crate::lang::declare::sorts! {
            $(#[$about_texts])* Text: Expr {
                $($texts)*
                $($(#[$about_t])* $t($($t_early: $t_early_type,)* source: Box<Expr> $(, $t_late: $t_late_type)*),)*
                $($(#[$about_n])* $n(number: Number $(, $n_field: $n_type)*),)*
            }
            $($other_sorts)*
        }

        $(pub struct $t_struct<'a> { $(pub $t_early: &'a $t_early_type,)* $(pub $t_late: &'a $t_late_type,)* })*
        $(pub struct $n_struct<'a> { $(pub $n_field: &'a $n_type,)* })*

        macro_rules! text_leaf { () => { $(Expr::$t(..))|* }; }
        macro_rules! number_leaf { () => { $(Expr::$n(..))|* }; }
        pub(crate) use {number_leaf, text_leaf};

        impl Expr {
            /// Passes on the leaf and its operand. `None` unless this matches `text_leaf!()`.
            #[inline]
            pub fn with_text_leaf<T>(&self, then: impl FnOnce(&dyn TextLeaf, &Expr) -> T) -> Option<T> {
                match self {
                    $(Self::$t($($t_early,)* source $(, $t_late)*) => {
                        Some(then(&$t_struct { $($t_early,)* $($t_late,)* }, source))
                    })*
                    _ => None,
                }
            }

            /// Passes on the leaf and its operand. `None` unless this matches `number_leaf!()`.
            pub fn with_number_leaf<T>(&self, then: impl FnOnce(&dyn NumberLeaf, &Number) -> T) -> Option<T> {
                match self {
                    $(Self::$n(number $(, $n_field)*) => Some(then(&$n_struct { $($n_field,)* }, number)),)*
                    _ => None,
                }
            }

            /// The same leaf on whichever of these operands it takes. `None` if this is no leaf.
            #[cfg(test)]
            pub fn leaf_on(&self, text: Expr, number: Number) -> Option<Self> {
                match self.clone() {
                    $(Self::$t($($t_early,)* _ $(, $t_late)*) => {
                        Some(Self::$t($($t_early,)* Box::new(text) $(, $t_late)*))
                    })*
                    $(Self::$n(_ $(, $n_field)*) => Some(Self::$n(number $(, $n_field)*)),)*
                    _ => None,
                }
            }
        }

        /// The kinds of fact that belong to single leaves.
        pub fn own_facts() -> Vec<&'static OwnFact> {
            [$($t_struct::own_fact(),)* $($n_struct::own_fact(),)*].into_iter().flatten().collect()
        }
    };
}

/// The part of `operators!` that treats every operator alike.
macro_rules! sorts {
    ($($(#[$about_sort:meta])* $sort:ident: $type:ident { $(
        $(#[$about:meta])* $op:ident $(($($(#[$saved_as:meta])* $field:ident: $field_type:ty),*))? $(as $rule:ident)?,
    )* })*) => {
        saved! { $(
            $(#[$about_sort])*
            pub enum $type { $($(#[$about])* $op $(($($(#[$saved_as])* $field_type),*))?,)* }
        )* }

        /// A node of a program, whatever its type.
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Node<'a> { $($sort(&'a $type),)* }

        /// The same, to be changed.
        pub enum NodeMut<'a> { $($sort(&'a mut $type),)* }

        /// The type of a node.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Sort { $($sort,)* }

        /// An operator, without its fields.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, VariantArray)]
        pub enum Op { $($($op,)*)* }

        impl<'a> Node<'a> {
            pub fn op(self) -> Op {
                match self { $($(Self::$sort($type::$op { .. }) => Op::$op,)*)* }
            }

            /// In the order of its fields.
            pub fn each_child(self, visit: &mut impl FnMut(Node<'a>)) {
                match self {
                    $($(Self::$sort($type::$op $(($($field),*))?) => { $($($field.each_node(visit);)*)? })*)*
                }
            }
        }

        impl NodeMut<'_> {
            pub fn each_child(self, visit: &mut dyn FnMut(NodeMut)) {
                match self {
                    $($(Self::$sort($type::$op $(($($field),*))?) => { $($($field.each_node_mut(visit);)*)? })*)*
                }
            }
        }

        impl Op {
            pub fn sort(self) -> Sort {
                match self { $($(Self::$op => Sort::$sort,)*)* }
            }

            /// The sorts of its children.
            pub fn operands(self) -> Vec<Sort> {
                let of_fields: &[&[Sort]] = match self { $($(Self::$op => &[$($(<$field_type>::SORTS),*)?],)*)* };
                of_fields.concat()
            }

            /// What weights know its rule by.
            pub fn rule_name(self) -> &'static str {
                match self { $($(Self::$op => [$(stringify!($rule),)? stringify!($op)][0],)*)* }
            }
        }
    };
}

pub(super) use {fields, operators, sorts};
