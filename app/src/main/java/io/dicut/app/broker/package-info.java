/** A real one-node Kafka cluster inside this process. */
@NullMarked
package io.dicut.app.broker;

import org.jspecify.annotations.NullMarked;
