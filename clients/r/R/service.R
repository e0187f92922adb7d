# Talking to the service: its address, its key, trying again, and its problems as R errors.

MOST_TRIES <- 6
LONGEST_WAIT <- 120

service_url <- function() {
  url <- Sys.getenv("FERTIFIT_URL")
  sub("/+$", "", if (nzchar(url)) url else "http://127.0.0.1:8000")
}

# An address may hold a password, which has no place in a message.
shown_url <- function() sub("//[^/]*@", "//", service_url())

# `options` is a named list of vectors. Each value is one pair in the query.
request_to <- function(route, options = list()) {
  values <- unlist(lapply(options, as_text), use.names = FALSE)
  pairs <- sprintf("%s=%s", escaped(rep(names(options), lengths(options))), escaped(values))
  query <- if (length(pairs)) paste0("?", paste(pairs, collapse = "&"))
  request <- httr2::request(paste0(service_url(), "/", sub("^/", "", route), query)) |>
    httr2::req_user_agent(paste0("fertifit-r/", utils::packageVersion("fertifit"))) |>
    # A redirect would take the key, and perhaps the data, to another host.
    httr2::req_options(followlocation = 0L) |>
    httr2::req_error(is_error = \(answer) FALSE)
  key <- Sys.getenv("FERTIFIT_API_KEY")
  if (nzchar(key)) httr2::req_headers(request, "X-API-Key" = key) else request
}

escaped <- function(texts) curl::curl_escape(enc2utf8(as.character(texts)))

# A busy service answers 503, and says how long to wait. Older versions of httr2::req_retry() would
# also spend a minute on an address where nothing listens.
answer_to <- function(request) {
  force(request)
  for (try in seq_len(MOST_TRIES)) {
    answer <- tryCatch(httr2::req_perform(request), error = \(failure) refuse(
      "No answer came from ", shown_url(), ". Start the service with `fertifit serve`, or set ",
      "FERTIFIT_URL to its address.\n", conditionMessage(failure)
    ))
    if (httr2::resp_status(answer) == 200) return(answer)
    if (httr2::resp_status(answer) != 503 || try == MOST_TRIES) stop(problem_in(answer))
    asked <- httr2::resp_retry_after(answer)
    seconds <- if (is.na(asked)) 2^try else min(max(asked, 0), LONGEST_WAIT)
    message(sprintf("The service is busy. Trying again in %g seconds.", seconds))
    Sys.sleep(seconds)
  }
}

json_in <- function(answer) {
  force(answer)
  tryCatch(
    jsonlite::parse_json(httr2::resp_body_string(answer, "UTF-8")),
    error = \(failure) refuse("The answer from ", shown_url(), " is not fertifit's. Check FERTIFIT_URL.")
  )
}

problem_in <- function(answer) {
  status <- httr2::resp_status(answer)
  problem <- tryCatch(json_in(answer), fertifit_error = \(failure) NULL)
  if (!is.list(problem) || is.null(problem[["detail"]])) {
    text <- sprintf("%s answered with status %d, and not as fertifit does. Check FERTIFIT_URL.", shown_url(), status)
    return(error_of(text, status))
  }
  faults <- frame_of_records(problem$errors, c("pointer", "detail"))
  places <- ifelse(nzchar(faults$pointer), sprintf("`%s`: ", sub("^/", "", faults$pointer)), "")
  lines <- if (nrow(faults)) paste0(places, faults$detail) else problem$detail
  if (status == 401) lines <- "The service wants its API key. Put it in the environment variable FERTIFIT_API_KEY."
  error_of(in_r(paste(lines, collapse = "\n")), status, faults)
}

error_of <- function(message, status = NA_integer_, faults = NULL) {
  errorCondition(message, status = status, faults = faults, class = "fertifit_error")
}

refuse <- function(...) stop(error_of(paste0(...)))

# The service's messages name its routes, in backticks. Here those are functions.
in_r <- function(message) {
  for (name in names(OPERATIONS)) {
    message <- gsub(sprintf("`/%s`", OPERATIONS[[name]]$route), sprintf("`%s()`", name), message, fixed = TRUE)
  }
  gsub("`/models`", "`models()`", gsub("`exposure=FILE`", "`exposure`", message, fixed = TRUE), fixed = TRUE)
}

fertifit_running <- function() {
  request <- httr2::req_timeout(request_to("health"), 5)
  tryCatch(identical(json_in(httr2::req_perform(request))$status, "ok"), error = \(failure) FALSE)
}

fertifit_example <- function(file) {
  folder <- system.file("extdata", package = "fertifit")
  if (missing(file)) return(list.files(folder))
  file.path(folder, match.arg(file, list.files(folder)))
}

models <- function() {
  curves <- json_in(answer_to(request_to("models")))$models
  frame <- frame_of_records(curves, c("name", "title", "formula", "citation"))
  frame$parameters <- vapply(curves, \(curve) toString(lapply(curve$parameters, `[[`, "name")), "")
  frame$estimators <- vapply(curves, \(curve) toString(curve$estimators), "")
  frame
}
