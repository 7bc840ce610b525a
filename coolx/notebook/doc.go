// Package notebook connects coolx to a GoNB notebook: inline figures and tables, live progress,
// the interrupt button and a cache of results. Outside a kernel the same calls print plain text.
//
// GoNB runs each cell as a new program, and only declarations carry over. So a notebook keeps its
// settings in declarations and its slow results in the cache, where any later cell finds them:
// [Train] and [Evaluate] do that by themselves, and [Cached] does it for anything else.
// [Train], [Density] and [Tuned] return what ships with the checkout if the same settings made it.
//
// Unlike the rest of coolx this package prints, and a function that returns no error ends the cell
// through [Check] when it fails.
//
// These environment variables are read:
//
//	COOLX_BUDGET       smoke, default or full; overrides the notebook's own [Budget]
//	COOLX_STYLE        nature exports every figure in that journal's style
//	COOLX_WIDTH        single or double exports every figure so many columns wide
//	COOLX_TIFF         so many dots per inch export every figure as TIFF too
//	COOLX_CAPTIONS     1 exports every footnote as a caption file, and not in the picture
//	COOLX_ROOT         the checkout; by default, where this package was compiled from
//	COOLX_FIGURES_DIR  where figures are exported; by default figures/ in the checkout
//	COOLX_CACHE_DIR    where results and checkpoints are kept; by default .cache/ in the checkout
package notebook
