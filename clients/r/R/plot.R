# A quick look at a result in base graphics: a line for each schedule, region or variant.

AXES <- c(
  age = "Age of mother", year = "Year", cohort = "Mothers' year of birth", births = "Births",
  tfr = "Total fertility", completed_fertility = "Completed fertility", mean_age = "Mean age",
  ratio = "P/F ratio", fitted = "Births per woman", rate = "Births per woman"
)
# Those of our own columns that tell lines apart, after the caller's keys.
NAMING <- c("scenario", "year", "cohort", "birth_order", "duration", "model", "label", "schedule")
# Okabe and Ito's colours, without the yellow. More lines than colours are grey, and have no legend.
COLOURS <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MOST_CURVES <- 3

plot.fertifit_result <- function(x, y = NULL, ..., table = NULL) {
  for (name in intersect(...names(), c("kind", "select", "scenario", "highlight"))) {
    refuse(
      "R's charts have no `", name, "`. Name a column as `y`, and its `table`. To draw fewer lines, first subset() that ",
      "table. `to_html()` has the finished charts."
    )
  }
  tables <- names(Filter(is.data.frame, x))
  table <- match.arg(c(table, intersect(c("years", "cohorts", "rates", "rows"), tables))[1], tables)
  rows <- x[[table]]
  if (!is.null(x[["ranking"]])) rows <- rows[rows$model %in% utils::head(x$ranking$model, MOST_CURVES), ]
  if (!all(is.na(rows[["birth_order"]]))) {
    rows$birth_order <- ifelse(is.na(rows$birth_order), "All births", paste("Birth order", rows$birth_order))
  }
  filled <- names(Filter(\(column) !all(is.na(column)), rows))
  along <- intersect(c("age", "year", "cohort"), filled)[1]
  usual <- c("fitted", "ratio", "rate", "completed_fertility", "births", "tfr", "exposure")
  y <- c(y, intersect(usual, filled))[1]
  if (is.na(along) || !y %in% filled || !is.numeric(rows[[y]])) {
    columns <- setdiff(names(Filter(is.numeric, rows[filled])), c(along, "width", NAMING))
    refuse(
      "The table '", table, "' has no such figures by age or by year. Choose another `table`",
      if (!is.na(along)) paste0(", or as `y` one of its columns: ", toString(columns)), "."
    )
  }
  rows <- rows[!is.na(rows[[along]]), ]
  # An age group stands at the middle of its ages.
  at <- as.numeric(as.character(rows[[along]])) + if (is.null(rows[["width"]])) 0 else (rows$width - 1) / 2
  # `lower` and `upper` belong to a table's main figure. Another has its name before them.
  ends <- paste0(y, c("_lower", "_upper"))
  if (!all(ends %in% names(rows)) && identical(y, intersect(usual, names(rows))[1])) ends <- c("lower", "upper")
  names <- line_names(rows, at, setdiff(c(unlist(attr(x, "keys")[[table]]), NAMING), along))
  draw(
    data.frame(
      at, value = rows[[y]], lower = figures(rows, ends[1]), upper = figures(rows, ends[2]),
      observed = if (y %in% c("fitted", "rate")) figures(rows, "observed") else NA
    ) |> base::split(factor(names, unique(names))),
    utils::modifyList(list(xlab = AXES[[along]], ylab = if (y %in% names(AXES)) AXES[[y]] else y), list(...))
  )
  invisible(x)
}

figures <- function(rows, column) if (is.null(rows[[column]])) NA else rows[[column]]

# A name for each row, from as few of these columns as tell its line from the others.
line_names <- function(rows, at, columns) {
  names <- character(nrow(rows))
  for (column in intersect(columns, names(rows))) {
    if (!anyDuplicated(paste(names, at))) break
    longer <- paste0(names, ifelse(nzchar(names), ", ", ""), rows[[column]])
    if (length(unique(longer)) > length(unique(names))) names <- longer
  }
  names
}

draw <- function(lines, settings) {
  has_colours <- length(lines) <= length(COLOURS)
  colours <- if (has_colours) COLOURS else rep("#00000040", length(lines))
  all <- do.call(rbind, unname(lines))
  heights <- all[if (has_colours) c("value", "lower", "upper", "observed") else "value"]
  heights <- range(unlist(heights, use.names = FALSE), na.rm = TRUE)
  # Room above the lines for the legend.
  has_legend <- has_colours && length(lines) > 1
  heights[2] <- heights[2] + has_legend * 0.07 * ceiling(length(lines) / 2) * diff(heights)
  do.call(plot, utils::modifyList(list(x = range(all$at), y = heights, type = "n", bty = "l"), settings))
  for (number in seq_along(lines)) {
    line <- lines[[number]][order(lines[[number]]$at), ]
    if (has_colours) {
      band <- line[!is.na(line$lower), ]
      shade <- grDevices::adjustcolor(colours[number], 0.15)
      graphics::polygon(c(band$at, rev(band$at)), c(band$lower, rev(band$upper)), col = shade, border = NA)
      graphics::points(line$at, line$observed, col = colours[number], cex = 0.7)
    }
    graphics::lines(line$at, line$value, type = if (nrow(line) > 1) "l" else "p", col = colours[number], lwd = 1 + has_colours)
  }
  if (has_legend) graphics::legend("top", names(lines), col = colours, lwd = 2, bty = "n", ncol = 2, cex = 0.85)
}
