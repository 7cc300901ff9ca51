// The other scripts mend the page as the module loads. It outlives a change of screen, so that happens once.

function mount() {}
