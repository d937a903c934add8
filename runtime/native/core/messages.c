#include "bandpath.h"

const char *bp_message(int status) {
    switch (status) {
    case BP_OK: return "no error";
    case BP_FOREIGN: return "not a bandpath artifact: the identifier BPDG is missing";
    case BP_CUT: return "the artifact is cut short, or has bytes after its end";
    case BP_DAMAGED: return "the artifact is damaged: its CRC-32 does not match";
    case BP_NEWER: return "the artifact's format is newer than this kernel";
    case BP_INVALID: return "the artifact is invalid: its numbers do not fit together";
    case BP_BAD_SAMPLE: return "a sample is not a finite number within +-1e15";
    case BP_BAD_MU: return "mu must be a non-negative number up to 1e30";
    case BP_BAD_LENGTH: return "the window is empty, longer than reserved, or not the matrix's size";
    case BP_NO_SUPPORT: return "found no z of this length that the constraint allows";
    default: return "unknown status";
    }
}
