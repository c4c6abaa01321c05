//! Reads a module: its header, its imports, and the declarations of the top level.

use std::rc::Rc;

use super::{
    Extension, Extensions,
    parser::{Parser, unqualified},
    token::{Kind, PRAGMA_END, UNSUPPORTED},
    tree::{
        Bindings, Data, Declaration, Expr, Import, Item, Literal, Module, Name, Signature, Text,
        TypeKind,
    },
};
use crate::error::{Problem, Result};

/// Reads the module numbered `file`, which starts with `extensions` on.
pub fn parse_module(text: &str, file: u32, extensions: Extensions) -> Result<Module> {
    let mut parser = Parser::new(text, file, extensions)?;
    let mut module = Module { extensions: parser.extensions, ..Module::default() };
    if parser.eat("module") {
        module.name = Some(parser.module_name()?);
        module.exports = parser.items()?;
        parser.expect("where")?;
    }
    let mut may_import = true;
    parser.block(&mut |parser| {
        let start = parser.span();
        if parser.eat("import") {
            if !may_import {
                return Err(Problem::syntax("an `import` must come before all definitions", start));
            }
            module.imports.push(parser.import()?);
            return Ok(());
        }
        may_import = false;
        match parser.declaration()? {
            Some(declaration) => {
                module.bindings.is_open = false;
                module.declarations.push(declaration);
                Ok(())
            }
            None => parser.binding(&mut module.bindings),
        }
    })?;
    parser.expect_end("a new definition").map(|()| module)
}

/// Reads a text that is one expression.
pub fn parse_expression(text: &str, file: u32, extensions: Extensions) -> Result<Expr> {
    let mut parser = Parser::new(text, file, extensions)?;
    let expr = parser.expression()?;
    parser.expect_end("the end of the expression").map(|()| expr)
}

impl Parser<'_> {
    fn module_name(&mut self) -> Result<Name> {
        let name = self.constructor("the name of a module")?;
        Ok(Name::plain(&name.to_string(), name.span))
    }

    fn any_name(&mut self) -> Result<Name> {
        self.prefix_name().ok_or_else(|| self.expected("a name"))
    }

    /// Reads a list of imports or exports, if there is one. It may have spare commas.
    fn items(&mut self) -> Result<Option<Vec<Item>>> {
        if !self.eat("(") {
            return Ok(None);
        }
        let items = self.list(")", |parser| {
            if parser.sees(",") || parser.sees(")") { Ok(None) } else { parser.item().map(Some) }
        })?;
        Ok(Some(items.into_iter().flatten().collect()))
    }

    fn item(&mut self) -> Result<Item> {
        if self.eat("module") {
            return self.module_name().map(Item::Module);
        }
        let name = self.any_name()?;
        if !name.is_constructor() {
            Ok(Item::Value(name))
        } else if !self.eat("(") {
            Ok(Item::Type(name, Some(Vec::new())))
        } else if self.eat("..") {
            self.expect(")").map(|()| Item::Type(name, None))
        } else {
            Ok(Item::Type(name, Some(self.list(")", Self::any_name)?)))
        }
    }

    fn import(&mut self) -> Result<Import> {
        let qualified = self.eat_name("qualified");
        let module = self.module_name()?;
        let span = self.span();
        if self.eat_name("qualified") {
            let what = "`qualified` after the module (`ImportQualifiedPost`)";
            return Err(
                Problem::unsupported(what, span).help(format!("write `import qualified {module}`"))
            );
        }
        let alias = if self.eat_name("as") { Some(self.module_name()?.text) } else { None };
        let hiding = self.eat_name("hiding");
        if hiding && !self.sees("(") {
            return Err(self.expected("`(`"));
        }
        Ok(Import { module, qualified, alias, hiding, items: self.items()? })
    }

    /// Reads a declaration that only the top level can have, if one is next.
    fn declaration(&mut self) -> Result<Option<Declaration>> {
        let start = self.span();
        let Kind::Reserved(
            keyword @ ("data" | "newtype" | "type" | "class" | "instance" | "deriving" | "default"
            | "foreign" | UNSUPPORTED),
        ) = *self.peek()
        else {
            return Ok(None);
        };
        self.advance();
        if matches!(keyword, "data" | "type") && (self.eat_name("family") || self.sees("instance"))
        {
            return Err(Problem::unsupported("a type family (`TypeFamilies`)", start));
        }
        Ok(Some(match keyword {
            "data" | "newtype" => Declaration::Data(self.data(keyword == "newtype")?),
            "type" => {
                let name = unqualified(self.constructor("the name of a type")?)?;
                let parameters = self.type_parameters()?;
                self.expect("=")?;
                Declaration::Synonym { name, parameters, body: self.ty()? }
            }
            "class" => self.class()?,
            "instance" => {
                Declaration::Instance { head: self.signature()?, body: Some(self.methods()?) }
            }
            "deriving" if self.eat("instance") => {
                let what = "`deriving instance`";
                self.extensions.require(Extension::StandaloneDeriving, what, start)?;
                Declaration::Instance { head: self.signature()?, body: None }
            }
            "deriving" => {
                return Err(Problem::syntax("`deriving` belongs to a `data` declaration", start)
                    .help("indent it further than the word `data`"));
            }
            "default" => {
                self.expect("(")?;
                Declaration::Default(self.list(")", Self::ty)?, start)
            }
            "foreign" if self.is_library => self.primitive()?,
            "foreign" => return Err(Problem::unsupported("a `foreign` declaration", start)),
            _ => self.unsupported_names()?,
        }))
    }

    fn data(&mut self, is_newtype: bool) -> Result<Data> {
        let name = unqualified(self.constructor("the name of a type")?)?;
        let parameters = self.type_parameters()?;
        if self.sees("=>") {
            let what = "a context on a data type (`DatatypeContexts`)";
            return Err(Problem::unsupported(what, self.since(name.span)));
        }
        if self.sees("where") {
            return Err(Problem::unsupported("`data ... where` (`GADTs`)", self.span()));
        }
        let constructors =
            if self.eat("=") { self.separated("|", Self::data_constructor)? } else { Vec::new() };
        let wraps_one = matches!(&constructors[..], [only]
            if matches!(&only.fields[..], [field] if !field.is_strict));
        if is_newtype && !wraps_one {
            let message =
                "a `newtype` must have one constructor, with one field that is not strict";
            return Err(Problem::syntax(message, name.span).help("use `data` instead"));
        }
        let class = |parser: &mut Self| parser.constructor("a class");
        let deriving = match self.eat("deriving") {
            true if self.eat("(") => self.list(")", class)?,
            true => vec![class(self)?],
            false => Vec::new(),
        };
        Ok(Data { is_newtype, name, parameters, constructors, deriving })
    }

    fn class(&mut self) -> Result<Declaration> {
        let Signature { context, ty, .. } = self.signature()?;
        if let TypeKind::Apply(head, arguments) = &ty.kind
            && let TypeKind::Constructor(name) = &head.kind
            && name.text.starts_with(char::is_uppercase)
            && let TypeKind::Variable(parameter) = &arguments[0].kind
        {
            if arguments.len() > 1 {
                let what = "a class with several parameters (`MultiParamTypeClasses`)";
                return Err(Problem::unsupported(what, ty.span));
            }
            let (name, parameter) = (name.clone(), Name::plain(parameter, arguments[0].span));
            let body = self.methods()?;
            return Ok(Declaration::Class { context, name: unqualified(name)?, parameter, body });
        }
        Err(Problem::syntax("expected a class and its parameter, as in `Shape a`", ty.span))
    }

    fn methods(&mut self) -> Result<Bindings> {
        if self.eat("where") { self.bindings() } else { Ok(Bindings::default()) }
    }

    fn text_literal(&mut self) -> Result<Text> {
        let Kind::Literal(Literal::String(codes)) = self.peek() else {
            return Err(self.expected("a string"));
        };
        let text: String = codes.iter().copied().filter_map(char::from_u32).collect();
        Ok(self.taking(text.into()))
    }

    fn primitive(&mut self) -> Result<Declaration> {
        self.expect("import")?;
        if !self.eat_name("prim") {
            return Err(self.expected("`prim`"));
        }
        let (primitive, name) = (self.text_literal()?, self.variable("a name")?);
        self.expect("::")?;
        Ok(Declaration::Primitive { name, primitive, signature: Rc::new(self.signature()?) })
    }

    fn unsupported_names(&mut self) -> Result<Declaration> {
        let reason = self.text_literal()?;
        let (mut types, mut values) = (Vec::new(), Vec::new());
        self.list(PRAGMA_END, |parser| {
            let names = if parser.eat("type") { &mut types } else { &mut values };
            parser.any_name().map(|name| names.push(name))
        })?;
        Ok(Declaration::Unsupported { reason, types, values })
    }
}
