// .ci/run points the matrix at the packed package, so this builds and serves the sample as a user would have it.
import "../../samples/orders-api.test.mjs";
