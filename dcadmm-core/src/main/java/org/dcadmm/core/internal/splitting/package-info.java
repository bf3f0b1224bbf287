/** What the two splitting methods share: when to propose a verdict, and when to give up. */
@NullMarked
package org.dcadmm.core.internal.splitting;

import org.jspecify.annotations.NullMarked;
