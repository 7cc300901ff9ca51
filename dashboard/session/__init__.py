"""One user's work: in the session, in the browser's drafts and in links."""
