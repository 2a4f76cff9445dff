/** The HTTP statuses that the adapter answers with, by what they tell the page. */
export const STATUS = {
  ok: 200,
  malformed: 400,
  forbidden: 403,
  notFound: 404,
  dismissed: 409, // this page may not take part
  joinAgain: 410, // frusta has started another copy of the adapter
  tooLarge: 413,
  broken: 500,
};
