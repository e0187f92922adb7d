# A result: the service's tables as data frames with the caller's keys, and its notices as warnings.

TABLES <- "application/vnd.fertifit.tables+json"
MODES <- c(number = "double", integer = "integer", text = "character", boolean = "logical")

perform <- function(name, arguments) {
  call <- call_of(OPERATIONS[[name]], arguments)
  answer <- json_in(answer_of_call(call, TABLES))
  names(answer$tables) <- lapply(answer$tables, `[[`, "name")
  tables <- lapply(answer$tables, frame_of_columns)
  keys <- lapply(answer$tables, key_columns)
  for (key in unique(unlist(lapply(keys, names)))) {
    owns <- lapply(Filter(is.data.frame, arguments), column_named, key)
    tables <- with_own_key(tables, Filter(Negate(is.null), lapply(keys, `[[`, key)), owns)
  }
  notices <- frame_of_records(answer$notices, c("code", "severity", "concerns", "message"))
  notices$message <- paste0(notices$concerns, ifelse(nzchar(notices$concerns), ": ", ""), in_r(notices$message))
  for (row in which(notices$severity == "warning")) {
    code <- notices$code[row]
    text <- sprintf("%s [%s]", notices$message[row], code)
    warning(warningCondition(text, code = code, class = c(paste0("fertifit_", code), "fertifit_warning")))
  }
  structure(
    # That column would swamp a printed table, and the table `warnings` has the same messages.
    c(lapply(tables, \(table) table[names(table) != "warning_messages"]), list(about = about_of(answer$about))),
    class = "fertifit_result", summary = in_r(answer$summary), notices = notices, keys = keys,
    messages = tables[[1]][["warning_messages"]], call = call
  )
}

vector_of <- function(values, mode) {
  values[!lengths(values)] <- NA
  as.vector(unlist(values), mode)
}

frame_of_columns <- function(table) {
  columns <- lapply(table$columns, \(each) vector_of(each$values, if (is.null(each$type)) "logical" else MODES[[each$type]]))
  list2DF(stats::setNames(columns, lapply(table$columns, `[[`, "name")))
}

# By the name of each of the caller's keys, that of its column. They differ where the table has its
# own use for the name, as `warnings` has for `code`.
key_columns <- function(table) {
  columns <- Filter(\(column) !is.null(column$key), table$columns)
  stats::setNames(lapply(columns, `[[`, "name"), vapply(columns, `[[`, "", "key"))
}

frame_of_records <- function(records, fields) {
  list2DF(sapply(fields, \(field) vector_of(lapply(records, `[[`, field), "character"), simplify = FALSE))
}

about_of <- function(about) {
  options <- frame_of_records(about$options, c("name", "value"))
  values <- lapply(options$value, jsonlite::parse_json, simplifyVector = TRUE, simplifyDataFrame = FALSE)
  about$options <- stats::setNames(values, options$name)
  about$inputs <- frame_of_records(about$inputs, c("argument", "name", "sha256", "reading"))
  about
}

# The reader makes one space of any run of them.
squished <- function(texts) {
  texts <- trimws(gsub("(*UCP)\\s+", " ", enc2utf8(texts), perl = TRUE))
  replace(texts, !nzchar(texts), NA)
}

column_named <- function(frame, name) {
  if (!is.na(place <- match(name, squished(names(frame))))) unique(frame[[place]])
}

# The caller's own values in their own type, so that a merge works. Failing that, whole numbers or
# text. It is settled for all tables together. `columns` has the key's column in each table that has
# it, and `owns` are the columns of that name that were sent.
with_own_key <- function(tables, columns, owns) {
  cells <- Map(\(table, column) as.character(table[[column]]), tables[names(columns)], columns)
  texts <- unique(unlist(cells, use.names = FALSE))
  values <- key_values(squished(texts), owns)
  for (name in names(columns)) tables[[name]][[columns[[name]]]] <- values[match(cells[[name]], texts)]
  tables
}

key_values <- function(texts, owns) {
  for (own in Filter(length, owns)) {
    # The reader shortens a date to its year.
    is_date <- inherits(own, c("Date", "POSIXt"))
    places <- match(texts, squished(if (is_number(own)) as_text(own) else as.character(own)))
    if (is_date) places <- ifelse(is.na(places), match(texts, format(own, "%Y")), places)
    if (all(!is.na(places) | is.na(texts))) return(own[places])
  }
  # A code such as 01 must keep its nought.
  if (all(is.na(texts) | grepl("^(0|[1-9][0-9]{0,8})$", texts))) as.integer(texts) else texts
}

print.fertifit_result <- function(x, ...) {
  notices <- attr(x, "notices")
  codes <- unique(notices$code[notices$severity == "warning"])
  writeLines(c(attr(x, "summary"), ""))
  writeLines(strwrap(exdent = 2, c(
    if (length(codes)) paste0("Warnings: ", toString(codes), ". summary() gives them in full."),
    paste("Tables:", toString(paste0("$", names(Filter(is.data.frame, x)))))
  )))
  invisible(x)
}

summary.fertifit_result <- function(object, ...) {
  notices <- attr(object, "notices")
  said <- sprintf("%s: %s", ifelse(notices$severity == "warning", "Warning", "Note"), notices$message)
  structure(c(attr(object, "summary"), "", strwrap(said, exdent = 2)), class = "fertifit_summary")
}

print.fertifit_summary <- function(x, ...) {
  writeLines(x)
  invisible(x)
}
