//! The words, strings and brackets of an MD5 file.

use std::fmt::Display;
use std::path::Path;

use crate::mesh::error::{Error, Place};
use crate::mesh::read::text::{self, excerpt, is_blank};

const BRACKETS: [char; 4] = ['(', ')', '{', '}'];

pub(super) struct Tokens<'a> {
    pub file: &'a Path,
    /// It starts with a token, or is empty.
    rest: &'a str,
    next_line: usize,
    /// That of the last token taken.
    pub line: usize,
}

impl<'a> Tokens<'a> {
    /// The tokens after the version.
    pub fn open(file: &'a Path, text: &'a str) -> Result<Self, Error> {
        let mut tokens = Self {
            file,
            rest: text,
            next_line: 1,
            line: 1,
        };
        tokens.skip_blanks();
        tokens.expect("MD5Version")?;
        match tokens.index()? {
            10 => Ok(tokens),
            other => Err(tokens.error(format!(
                "MD5 version {other} is not supported: export it as version 10"
            ))),
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// The next token; a string loses its quotes.
    pub fn word(&mut self) -> Result<&'a str, Error> {
        if self.is_at_end() {
            return Err(self.error("the file is cut short"));
        }
        self.line = self.next_line;
        let rest = self.rest;
        let (word, after) = if let Some(string) = rest.strip_prefix('"') {
            let end = string.find(['"', '\n', '\r']);
            let end = end.filter(|&end| string[end..].starts_with('"'));
            let end = end.ok_or_else(|| self.error("a quoted name has no closing quote"))?;
            (&string[..end], &string[end + 1..])
        } else if rest.starts_with(BRACKETS) {
            rest.split_at(1)
        } else {
            let ends_word = |letter| is_blank(letter) || BRACKETS.contains(&letter);
            let word = &rest[..rest.find(ends_word).unwrap_or(rest.len())];
            let comment = word.find("//").or(word.find("/*"));
            rest.split_at(comment.unwrap_or(word.len()))
        };
        self.rest = after;
        self.skip_blanks();
        Ok(word)
    }

    /// The next token, in lower case.
    pub fn keyword(&mut self) -> Result<String, Error> {
        Ok(self.word()?.to_ascii_lowercase())
    }

    pub fn expect(&mut self, wanted: &str) -> Result<(), Error> {
        let word = self.word()?;
        if word.eq_ignore_ascii_case(wanted) {
            return Ok(());
        }
        Err(self.error(format!("expected `{wanted}`, not `{}`", excerpt(word))))
    }

    pub fn number(&mut self) -> Result<f64, Error> {
        text::number(self.word()?).map_err(|cause| self.error(cause))
    }

    pub fn integer(&mut self) -> Result<i32, Error> {
        let number = self.number()?;
        if f64::from(number as i32) != number {
            return Err(self.error(format!("{number} is not a whole number of 32 bits")));
        }
        Ok(number as i32)
    }

    /// An index or a count.
    pub fn index(&mut self) -> Result<usize, Error> {
        let integer = self.integer()?;
        let negative = |_| self.error(format!("{integer} is negative, but counts something"));
        integer.try_into().map_err(negative)
    }

    /// Numbers in round brackets.
    pub fn tuple<const N: usize>(&mut self) -> Result<[f64; N], Error> {
        let mut numbers = [0.0; N];
        self.expect("(")?;
        for number in &mut numbers {
            *number = self.number()?;
        }
        self.expect(")")?;
        Ok(numbers)
    }

    /// Items in curly brackets.
    pub fn block<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut items = Vec::new();
        self.expect("{")?;
        while !self.rest.starts_with('}') {
            items.push(item(self)?);
        }
        self.expect("}")?;
        Ok(items)
    }

    /// The number that follows a keyword such as `numverts`.
    pub fn count(&mut self) -> Result<Option<Count>, Error> {
        let value = self.index()?;
        let line = self.line;
        Ok(Some(Count { value, line }))
    }

    /// A count that is off means that part of the file is lost.
    pub fn check(&self, count: Option<Count>, found: usize, things: &str) -> Result<(), Error> {
        match count {
            Some(Count { value, line }) if value != found => {
                let cause = format!("{value} {things} are announced, but there are {found}");
                Err(self.error_at(line, cause))
            }
            _ => Ok(()),
        }
    }

    pub fn unknown(&self, keyword: &str, place: &str) -> Error {
        self.error(format!("`{}` does not belong in {place}", excerpt(keyword)))
    }

    pub fn error(&self, cause: impl Display) -> Error {
        self.error_at(self.line, cause)
    }

    pub fn error_at(&self, line: usize, cause: impl Display) -> Error {
        Error::new(self.file, Place::Line(line), cause)
    }

    /// Moves past white space and comments.
    fn skip_blanks(&mut self) {
        let mut rest = self.rest.trim_start_matches(is_blank);
        loop {
            rest = if rest.starts_with("//") {
                rest.trim_start_matches(|letter| letter != '\n' && letter != '\r')
            } else if let Some(comment) = rest.strip_prefix("/*") {
                comment.split_once("*/").map_or("", |(_, after)| after)
            } else {
                break;
            };
            rest = rest.trim_start_matches(is_blank);
        }
        let skipped = &self.rest[..self.rest.len() - rest.len()];
        self.next_line += text::lines(skipped).count() - 1;
        self.rest = rest;
    }
}

/// How many of something a file says that it has.
#[derive(Clone, Copy)]
pub(super) struct Count {
    value: usize,
    line: usize,
}
