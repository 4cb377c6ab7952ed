import type { Context } from '../library/context';
import type { Access } from './access';

/** One request, on its way through a route. */
export interface Call {
  context: Context;
  request: Request;
  access: Access;
  query: URLSearchParams;
  /** The named groups of the route's pattern. */
  params: Partial<Record<string, string>>;
}

export type Action = (call: Call) => Promise<Response>;

export interface Route {
  pattern: RegExp;
  methods: Partial<Record<string, Action>>;
}
