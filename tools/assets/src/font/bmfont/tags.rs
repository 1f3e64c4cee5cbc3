//! Splits the text and XML forms of BMFont into tags.
//!
//! Both are names followed by `key=value`. An XML parser would refuse real files, in which
//! exporters write `letter="<"` and `letter="""`.

/// A line of the text form, or an element of the XML.
pub(super) struct Tag<'a> {
    pub name: &'a str,
    fields: Vec<(&'a str, &'a str)>,
    /// The text from its name to the end of the file.
    onwards: &'a str,
}

impl<'a> Tag<'a> {
    pub fn get(&self, key: &str) -> Option<&'a str> {
        let field = self
            .fields
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(key));
        field.map(|&(_, value)| value)
    }

    /// The number of its line in `text`, which it came from.
    pub fn line(&self, text: &str) -> usize {
        let before = &text[..text.len() - self.onwards.len()];
        1 + before
            .matches('\n')
            .count()
            .max(before.matches('\r').count())
    }
}

pub(super) fn is_xml(text: &str) -> bool {
    text.trim_start_matches(is_blank).starts_with('<')
}

pub(super) fn tags(text: &str) -> impl Iterator<Item = Tag<'_>> {
    let mut scanner = Scanner {
        rest: text,
        is_xml: is_xml(text),
    };
    std::iter::from_fn(move || scanner.tag())
}

struct Scanner<'a> {
    rest: &'a str,
    is_xml: bool,
}

impl<'a> Scanner<'a> {
    fn tag(&mut self) -> Option<Tag<'a>> {
        if self.is_xml {
            self.rest = self.rest.split_once('<')?.1;
            while let Some(comment) = self.rest.strip_prefix("!--") {
                self.rest = comment.split_once("-->")?.1.split_once('<')?.1;
            }
        }
        self.take_while(is_blank);
        let onwards = Some(self.rest).filter(|rest| !rest.is_empty())?;
        let (name, mut fields) = (self.word(), Vec::new());
        loop {
            self.skip_blanks();
            let mut characters = self.rest.chars();
            match characters.next() {
                Some(next) if !self.ends_tag(next) => fields.push(self.field()),
                _ => {
                    self.rest = characters.as_str();
                    return Some(Tag {
                        name,
                        fields,
                        onwards,
                    });
                }
            }
        }
    }

    fn field(&mut self) -> (&'a str, &'a str) {
        let key = self.word();
        self.skip_blanks();
        let Some(rest) = self.rest.strip_prefix('=') else {
            return (key, "");
        };
        self.rest = rest;
        self.skip_blanks();
        (key, self.quoted().unwrap_or_else(|| self.word()))
    }

    /// A value in quotes ends at the first quote on its line that nothing clings to.
    fn quoted(&mut self) -> Option<&'a str> {
        let quote = self
            .rest
            .chars()
            .next()
            .filter(|first| matches!(first, '"' | '\''))?;
        let inside = &self.rest[1..];
        let is_free = |after: &str| {
            after
                .chars()
                .next()
                .is_none_or(|next| is_blank(next) || matches!(next, '/' | '>' | '?'))
        };
        let mut on_line = inside
            .char_indices()
            .take_while(|(_, next)| !matches!(next, '\n' | '\r'));
        let (end, _) = on_line.find(|&(at, next)| next == quote && is_free(&inside[at + 1..]))?;
        self.rest = &inside[end + 1..];
        Some(&inside[..end])
    }

    fn word(&mut self) -> &'a str {
        let is_xml = self.is_xml;
        self.take_while(|next| !(is_blank(next) || next == '=' || is_xml && next == '>'))
    }

    fn skip_blanks(&mut self) {
        let rest = self.rest;
        self.rest = rest.trim_start_matches(|next| is_blank(next) && !self.ends_tag(next));
    }

    fn ends_tag(&self, next: char) -> bool {
        if self.is_xml {
            next == '>'
        } else {
            matches!(next, '\n' | '\r')
        }
    }

    fn take_while(&mut self, is_taken: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|next| !is_taken(next));
        let taken;
        (taken, self.rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        taken
    }
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{1A}' | '\0')
}
