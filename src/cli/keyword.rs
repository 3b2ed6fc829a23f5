//! The library's keywords as the values of flags.

use boxwood::Keyword;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

/// Takes the name of any `K`, and lists them all in the help.
pub fn parser<K>() -> impl TypedValueParser<Value = K>
where
    K: Keyword + Send + Sync + std::str::FromStr<Err = boxwood::ParseKeywordError>,
{
    let value = |choice: &K| PossibleValue::new(choice.name()).help(choice.summary());
    PossibleValuesParser::new(K::ALL.iter().map(value)).try_map(|name| name.parse())
}
