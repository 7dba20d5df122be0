/** A value of `view.resultTab`: under Table, the whole script with each statement's result. */
export const ALL_RESULTS = 'all';
