//! Steps over white space and comments, for fixes that need the token beside a place.

use super::rule::Context;

/// The text up to the last token before `offset`.
pub fn code_before<'a>(context: &Context<'a>, offset: usize) -> &'a str {
    let comments = &context.parsed.comments;
    let earlier = &comments[..comments.partition_point(|it| it.span.end as usize <= offset)];
    let mut code = context.text[..offset].trim_end();
    for comment in earlier.iter().rev() {
        if (comment.span.end as usize) < code.len() {
            break;
        }
        code = context.text[..comment.span.start as usize].trim_end();
    }
    code
}

/// Where the first token from `offset` on starts.
pub fn code_from(context: &Context, offset: usize) -> usize {
    let (text, comments) = (context.text, &context.parsed.comments);
    let past_space = |at: usize| text.len() - text[at..].trim_start().len();
    let mut at = past_space(offset);
    for comment in &comments[comments.partition_point(|it| (it.span.start as usize) < offset)..] {
        if comment.span.start as usize != at {
            break;
        }
        at = past_space(comment.span.end as usize);
    }
    at
}
