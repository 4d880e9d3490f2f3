//! The built-in page.

use super::asked::Handler;
use super::reply::Reply;

pub fn file(_path: &str) -> Option<Reply> {
    None
}

pub fn route(_path: &str) -> Option<Handler> {
    None
}
