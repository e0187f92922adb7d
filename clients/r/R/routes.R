# Any route by its name, with one table as the answer or the whole request as arguments.

fertifit_table <- function(route, data, ..., exposure = NULL) {
  frame_in(send_files(route, data, exposure, list(...), "text/csv"))
}

fertifit_read <- function(data, ..., exposure = NULL) {
  table <- json_in(send_files("read-table", data, exposure, list(...), "application/json"))
  for (notice in table$warnings) if (notice$severity == "warning") warn(in_r(notice$message))
  table
}

fertifit_call <- function(route, ..., table = NULL) {
  request_to(route) |>
    httr2::req_body_json(list(...), digits = NA, null = "null") |>
    httr2::req_headers(Accept = paste(c("text/csv", sprintf("table=%s", table)), collapse = "; ")) |>
    answer_to() |>
    frame_in()
}

send_files <- function(route, data, exposure, options, media_type) {
  operation <- list(route = route, main = "data", tables = c(data = "", exposure = ""))
  answer_of_call(call_of(operation, c(list(data = data, exposure = exposure), Filter(length, options))), media_type)
}

frame_in <- function(answer) {
  codes <- httr2::resp_header(answer, "X-Fertifit-Warnings")
  if (!is.null(codes)) warn(paste0(codes, '. Read them with table = "warnings".'))
  utils::read.csv(text = httr2::resp_body_string(answer, "UTF-8"), check.names = FALSE, na.strings = "")
}

warn <- function(message) warning(warningCondition(message, class = "fertifit_warning"))
