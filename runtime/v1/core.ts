// What every program needs: classes, values, plain requests, lists and loads.
import "../compatibility/first-release-points";
import "../declarations/declared-list";

export { request } from "../core/site";
export { declareClass, declareValue } from "../declarations/declare";
export { deferSingleton, getDeferred } from "../declarations/deferred-singletons";
export { declare, get } from "../declarations/short-forms";
export { load } from "../discovery/load";
export { list } from "../lists/list";
export { either, ifProvided, otherwise } from "../requests/combinators";
