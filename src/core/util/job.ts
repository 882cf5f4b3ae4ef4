export function finish<Result>(result: Result): Result {
  return result
}
