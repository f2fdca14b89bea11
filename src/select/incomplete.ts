/** What a run has left unread. */

/** Three options, a signal, or a failure elsewhere, such as that of the other side of a comparison. */
export type StopCause = 'duration' | 'limit' | 'packet' | 'signal' | 'failure';

/** Why a run has not looked at all of its inputs. */
export interface Incomplete {
  stoppedBy?: StopCause;
  /** Those that were refused, or never begun. */
  unreadInputs?: string[];
}
