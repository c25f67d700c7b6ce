/* The last stages of a block's flash. */
#ifndef FP_FLASH_REST_H
#define FP_FLASH_REST_H

#include "flash/block.h"

/* Solve or refuse every state that is still unsolved, or that is not in the imposed phase. */
#define fp_solve_the_rest FP_SIMD(fp_solve_the_rest)
void fp_solve_the_rest(const fp_request *request, fp_block *block);

#endif
