import { GraphQLError } from "graphql";

const STATUS = {
  BAD_REQUEST: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  REQUEST_TOO_LARGE: 413,
  QUERY_TOO_DEEP: 400,
  QUERY_TOO_COSTLY: 400,
  RATE_LIMITED: 429,
  TOO_MANY_SUBSCRIPTIONS: 429,
  UNAVAILABLE: 503,
} as const;

/** A request that the server will not serve, with a message that the caller may see. */
export class Refusal extends GraphQLError {
  /** The HTTP status, where the whole request is refused. */
  readonly status: number;

  constructor(code: keyof typeof STATUS, message: string) {
    super(message, { extensions: { code } });
    this.status = STATUS[code];
  }
}
