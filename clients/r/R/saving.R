# A result as a report or a workbook. The service keeps nothing, so the call is made again, which
# gives the same figures as long as the files and the service's version are the same.

to_html <- function(result, path) save_as(result, path, "text/html")

to_xlsx <- function(result, path) {
  save_as(result, path, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")
}

save_as <- function(result, path, media_type) {
  if (!inherits(result, "fertifit_result")) refuse("`result` must be a whole result, and not one of its tables.")
  call <- attr(result, "call")
  if (!identical(unname(tools::md5sum(call$files)), unname(call$digests))) {
    refuse("The data of this result have changed, or belong to another R session. Make the result again.")
  }
  if (normalizePath(path, mustWork = FALSE) %in% call$files) {
    refuse("The result was read from '", path, "'. Choose another `path`.")
  }
  if (!dir.exists(dirname(path))) refuse("There is no folder '", dirname(path), "'. Create it first.")
  answer <- answer_of_call(call, media_type)
  if (!identical(httr2::resp_header(answer, "X-Fertifit-Version"), result$about$version)) {
    refuse("The service is no longer fertifit ", result$about$version, ". Make the result again.")
  }
  # An earlier file is replaced only once the new one is complete.
  draft <- tempfile(".fertifit", dirname(path))
  on.exit(unlink(draft))
  writeBin(httr2::resp_body_raw(answer), draft)
  if (file.exists(path)) Sys.chmod(draft, file.mode(path), use_umask = FALSE)
  if (!suppressWarnings(file.rename(draft, path))) refuse("'", path, "' cannot be replaced. Close it, or choose another `path`.")
  invisible(path)
}
