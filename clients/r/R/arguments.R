# From a function's arguments to a call: tables become files, lists JSON, and the rest the query.

# A call holds the paths of its files and not their data, so that a saved result passes on no input.
call_of <- function(operation, arguments) {
  if (!all(nzchar(names(arguments)))) {
    refuse("Give every argument after the first by its name, as in `exposure = women`.")
  }
  if (twice <- anyDuplicated(names(arguments))) refuse("`", names(arguments)[twice], "` is given twice.")
  call <- list(route = operation$route, files = character(), options = list())
  fields <- list()
  for (name in names(arguments)) {
    value <- arguments[[name]]
    if (is.null(value)) next
    if (!length(value)) refuse("`", name, "` is empty. Give it a value, or leave it out.")
    is_table <- name %in% names(operation$tables)
    value <- if (is_table) as_table(value, name, operation$tables[[name]]) else in_full(value, name, operation$route)
    if (is_table && (is.data.frame(value) || !is.list(value))) {
      # The service tells from the part `file` whether it holds periods or cohorts.
      call$files[if (name == operation$main) "file" else name] <- file_of(value, name)
    } else if (is.list(value)) {
      fields[[name]] <- value
    } else {
      if (anyNA(value)) refuse("`", name, "` holds NA. Give it a value, or leave it out.")
      call$options[[name]] <- value
    }
  }
  if (length(fields) || !length(call$files)) {
    call$files["request"] <- kept(if (length(fields)) as_json(fields) else "{}", "arguments")
  }
  call$digests <- tools::md5sum(call$files)
  call
}

answer_of_call <- function(call, media_type) {
  request <- httr2::req_headers(request_to(call$route, call$options), Accept = media_type)
  answer_to(do.call(httr2::req_body_multipart, c(list(request), lapply(call$files, curl::form_file))))
}

# R's own forms of a table, as a data frame or a path. `first` is the column that bare numbers fill.
as_table <- function(value, name, first = "") {
  if (inherits(value, "fertifit_result")) return(rates_of(value, name))
  if (is.data.frame(value)) return(value)
  if (is.array(value)) return(frame_of_array(value, name))
  if (name == "recode" && !is.null(names(value))) {
    return(data.frame(from = rep(names(value), lengths(value)), to = unlist(value, use.names = FALSE)))
  }
  if (endsWith(name, "layout") && is.list(value)) return(kept(as_json(value), name))
  if (is.numeric(value) && nzchar(first)) return(stats::setNames(data.frame(value), first))
  if (is.list(value) || (is.character(value) && length(value) == 1)) return(value)
  refuse("`", name, "` must be a data frame or the path of one file, as in `data.frame(age = ages, rate = rates)`.")
}

# With its warnings, since what made these rates doubtful holds for whatever is made from them.
rates_of <- function(result, name) {
  if (!result$about$operation %in% c("fit_census", "split", "split_batch")) {
    refuse("`", name, "` must be a table. Only the result of a census or of a split can stand for one.")
  }
  cbind(result[["rates"]], warning_messages = attr(result, "messages"))
}

# As tapply() and xtabs() give it, in long form; or a plain matrix, with its row names as a column.
frame_of_array <- function(values, name) {
  labels <- dimnames(values)
  if (length(names(labels)) && all(nzchar(names(labels)))) {
    return(as.data.frame.table(values, responseName = "value", stringsAsFactors = FALSE))
  }
  if (length(dim(values)) > 2) refuse("`", name, "` has more than two dimensions. Name them, with dimnames().")
  frame <- as.data.frame(as.matrix(unclass(values)))
  if (is.null(rownames(values))) frame else stats::setNames(cbind(rownames(values), frame), c("", names(frame)))
}

# R's short forms of an option, as the service has it.
in_full <- function(value, name, route) {
  if (name == "parameters") return(parameter_rows(value, if (route == "evaluate") "value" else "start"))
  if (!endsWith(name, "select")) return(value)
  if (is.null(names(value))) return(unlist(value))
  if (!all(lengths(value)) || anyNA(value, recursive = TRUE)) {
    refuse("`", name, "` has an empty or missing value. Give one or more for each column.")
  }
  keys <- ifelse(nzchar(names(value)), paste0(names(value), "="), "")
  paste0(rep(keys, lengths(value)), unlist(lapply(value, as_text)))
}

# A bare number is a `plain` one: a value to evaluate at, or a start. What a fit held stays held.
parameter_rows <- function(value, plain) {
  if (is.data.frame(value)) {
    if (!is.logical(value[["fixed"]]) || is.null(value[["value"]])) return(value)
    fields <- ifelse(value$fixed & plain == "start", "fixed", plain)
    value <- stats::setNames(Map(\(field, v) stats::setNames(list(v), field), fields, value$value), value$name)
  }
  if (is.null(names(value))) {
    return(if (is.list(value)) value else refuse("Name the `parameters`, as in `c(a = 1, b = 3.5, c = 29)`."))
  }
  row <- \(name, v) c(list(name = name), if (is.list(v)) v else stats::setNames(list(v), plain))
  unname(Map(row, names(value), value))
}

# A data frame goes as JSON, whose numbers and missing values cannot be mistaken as a CSV's can.
file_of <- function(table, name) {
  if (!is.data.frame(table)) {
    if (!utils::file_test("-f", table)) refuse("`", name, "`: there is no file '", table, "' in ", getwd(), ".")
    return(normalizePath(table))
  }
  is_flat <- vapply(table, \(column) is.atomic(column) && NCOL(column) == 1, NA)
  if (!all(is_flat)) refuse("`", name, "`: the column '", names(table)[!is_flat][1], "' holds lists or a matrix. Drop it.")
  columns <- lapply(table, \(column) if (is_number(column)) as.double(column) else as.character(column))
  rows <- list2DF(stats::setNames(columns, seq_along(columns)))
  kept(as_json(list(columns = I(names(table)), data = rows), dataframe = "values", na = "null"), "data frame")
}

is_number <- function(values) is.numeric(values) && !inherits(values, "integer64")

as_json <- function(value, ...) jsonlite::toJSON(value, auto_unbox = TRUE, digits = NA, null = "null", ...)

# Numbers in full, since 1e+05 would not be found among codes.
as_text <- function(values) {
  if (is.logical(values)) return(tolower(values))
  if (!is_number(values)) return(as.character(values))
  ifelse(is.na(values), NA, formatC(as.double(values), digits = 15, format = "fg", width = 1, decimal.mark = "."))
}

# The path of a file with this text, which lasts as long as the session. Equal texts share one.
kept <- function(text, name) {
  draft <- tempfile()
  writeLines(enc2utf8(text), draft, useBytes = TRUE)
  folder <- file.path(tempdir(), "fertifit", tools::md5sum(draft))
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  file.rename(draft, file.path(folder, name))
  file.path(folder, name)
}
