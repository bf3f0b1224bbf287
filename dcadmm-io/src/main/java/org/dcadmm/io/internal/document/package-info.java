/** YAML and JSON as one tree that remembers its lines, and the messages that point into it. */
@NullMarked
package org.dcadmm.io.internal.document;

import org.jspecify.annotations.NullMarked;
