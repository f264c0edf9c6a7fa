#include "go_asm.h"
#include "textflag.h"

// CX counts bytes up to DX, the length of the first slice.

#define UNLESS_AVX2(portable) \
	CMPB ·hasAVX2(SB), $0 \
	JNE  2(PC)            \
	JMP  portable(SB)

#define SPREAD_AX(x, y) \
	VMOVD        AX, x \
	VPBROADCASTD x, y

#define BEGIN \
	SHLQ $2, DX \
	XORL CX, CX \
	JMP  test

#define END \
	ADDQ $32, CX \
test:            \
	CMPQ CX, DX  \
	JLT  loop

#define REDUCE(op) \
	VEXTRACTI128 $1, Y0, X1    \
	op           X1, X0, X0    \
	VPSHUFD      $0xee, X0, X1 \
	op           X1, X0, X0    \
	VPSHUFD      $0x55, X0, X1 \
	op           X1, X0, X0

TEXT ·fill(SB), NOSPLIT, $0-28
	UNLESS_AVX2(·portableFill)
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), DX
	MOVL value+24(FP), AX
	SPREAD_AX(X0, Y0)
	BEGIN

loop:
	VMOVDQU Y0, (DI)(CX*1)
	END
	VZEROUPPER
	RET

TEXT ·maxInto(SB), NOSPLIT, $0-52
	UNLESS_AVX2(·portableMax)
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), DX
	MOVQ src_base+24(FP), SI
	MOVL add+48(FP), AX
	SPREAD_AX(X2, Y2)
	BEGIN

loop:
	VPADDD  (SI)(CX*1), Y2, Y1
	VPMAXSD (DI)(CX*1), Y1, Y1
	VMOVDQU Y1, (DI)(CX*1)
	END
	VZEROUPPER
	RET

TEXT ·improve(SB), NOSPLIT, $0-60
	UNLESS_AVX2(·portableImprove)
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), DX
	MOVQ src_base+24(FP), SI
	MOVL add+48(FP), AX
	SPREAD_AX(X2, Y2)
	MOVL $const_Low, AX
	SPREAD_AX(X0, Y0)
	VPSRAD $1, Y0, Y3
	BEGIN

loop:
	VMOVDQU (SI)(CX*1), Y4
	VMOVDQU (DI)(CX*1), Y5
	VPADDD  Y4, Y2, Y1
	VPSUBD  Y3, Y4, Y4
	VPSUBD  Y5, Y1, Y6
	VPMAXSD Y5, Y1, Y1
	VPMINSD Y4, Y6, Y6
	VMOVDQU Y1, (DI)(CX*1)
	VPMAXSD Y6, Y0, Y0
	END
	REDUCE(VPMAXSD)
	VMOVD X0, AX
	MOVL  AX, ret+56(FP)
	VZEROUPPER
	RET

TEXT ·move(SB), NOSPLIT, $0-52
	UNLESS_AVX2(·portableMove)
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), DX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSS factor+48(FP), Y2
	VPXOR        Y0, Y0, Y0
	BEGIN

loop:
	VMULPS  (SI)(CX*1), Y2, Y1
	VADDPS  (DI)(CX*1), Y1, Y1
	VMOVUPS Y1, (DI)(CX*1)
	VMOVUPS Y0, (SI)(CX*1)
	END
	VZEROUPPER
	RET

// In the next two, CX is the chunk's first lane and DX the lanes of a node. DI holds the node's own values and
// SI those of all nodes. R8 and R9 are the start and the end of the arcs, R10 is the present one, and R11 is 0.

// HEAD_LANE puts Arc.headLane in AX.
#define HEAD_LANE \
	MOVL    CX, AX            \
	SUBL    Arc_Drop(R10), AX \
	CMPL    AX, DX            \
	CMOVLCC R11, AX

// HEAD_VALUES points AX at Arc.headValues, and puts the weight in Y8.
#define HEAD_VALUES \
	HEAD_LANE                        \
	MOVL         Arc_Head(R10), BX   \
	IMULQ        DX, BX              \
	ADDQ         BX, AX              \
	LEAQ         (SI)(AX*4), AX      \
	VPBROADCASTD Arc_Weight(R10), Y8

#define NEXT_ARC(label) \
	ADDQ $Arc__size, R10 \
	CMPQ R10, R9         \
	JCS  label

#define RAISE(offset, most) \
	VPADDD  offset(AX), Y8, Y9 \
	VPMAXSD Y9, most, most

// POWER puts an exponent in Y9. ref is less floatOne, which Y14 holds. Y15 holds leastPower.
#define POWER(offset, ref) \
	VPADDD  offset(AX), Y8, Y9     \
	VPSUBD  ref, Y9, Y9            \
	VPMAXSD Y15, Y9, Y9

#define ADD_POWER(offset, ref, sum) \
	POWER(offset, ref)            \
	VPSLLD $const_toFloat, Y9, Y9 \
	VADDPS Y9, sum, sum

#define STORE_LOG(offset, ref, sum) \
	VPSRAD  $const_toFloat, sum, sum    \
	VPADDD  ref, sum, sum               \
	VPMINSD offset(R12)(CX*4), sum, sum \
	VMOVDQU sum, offset(DI)(CX*4)

#define CLEAR_SUMS \
	VPXOR Y4, Y4, Y4 \
	VPXOR Y5, Y5, Y5 \
	VPXOR Y6, Y6, Y6 \
	VPXOR Y7, Y7, Y7

#define LESS_FLOAT_ONE \
	VPSUBD Y14, Y0, Y0 \
	VPSUBD Y14, Y1, Y1 \
	VPSUBD Y14, Y2, Y2 \
	VPSUBD Y14, Y3, Y3

#define SET_UP \
	IMULQ $Arc__size, R9        \
	ADDQ  R8, R9                \
	XORL  R11, R11              \
	MOVL  $const_floatOne, AX   \
	SPREAD_AX(X14, Y14)         \
	MOVL  $const_leastPower, AX \
	SPREAD_AX(X15, Y15)         \
	MOVL  $const_Chunk, CX

TEXT ·gather(SB), NOSPLIT, $0-96
	UNLESS_AVX2(·portableGather)
	MOVQ own_base+0(FP), DI
	MOVQ own_len+8(FP), DX
	MOVQ values_base+24(FP), SI
	MOVQ arcs_base+48(FP), R8
	MOVQ arcs_len+56(FP), R9
	MOVQ ceiling_base+72(FP), R12
	SET_UP
	MOVL $const_Low, AX
	SPREAD_AX(X13, Y13)

chunk:
	VMOVDQA Y13, Y0
	VMOVDQA Y13, Y1
	VMOVDQA Y13, Y2
	VMOVDQA Y13, Y3
	CLEAR_SUMS
	MOVQ    R8, R10
	CMPQ    R8, R9
	JEQ     raised

raise:
	HEAD_VALUES
	RAISE(0, Y0)
	RAISE(32, Y1)
	RAISE(64, Y2)
	RAISE(96, Y3)
	NEXT_ARC(raise)

raised:
	LESS_FLOAT_ONE
	MOVQ R8, R10
	CMPQ R8, R9
	JEQ  store

add:
	HEAD_VALUES
	ADD_POWER(0, Y0, Y4)
	ADD_POWER(32, Y1, Y5)
	ADD_POWER(64, Y2, Y6)
	ADD_POWER(96, Y3, Y7)
	NEXT_ARC(add)

store:
	STORE_LOG(0, Y0, Y4)
	STORE_LOG(32, Y1, Y5)
	STORE_LOG(64, Y2, Y6)
	STORE_LOG(96, Y3, Y7)
	ADDQ $const_Chunk, CX
	CMPQ CX, DX
	JLT  chunk
	VZEROUPPER
	RET

// In split, R12 is the node's flow, R13 all flows, and R15 the present arc's part of the scratch space: its
// total and then its powers.

#define SCRATCH_SIZE 160

// TAKE_FLOW moves the flows above Y8 to a register, and leaves Y9, which is 0.
#define TAKE_FLOW(offset, share) \
	VMOVDQU  offset(R12)(CX*4), share \
	VMOVDQU  Y9, offset(R12)(CX*4)    \
	VPCMPGTD Y8, share, Y0            \
	VPAND    Y0, share, share         \
	VPOR     Y0, Y1, Y1

#define KEEP_POWER(offset, ref, sum) \
	POWER(offset, ref)             \
	VPMINSD Y14, Y9, Y9            \
	VPSLLD  $const_toFloat, Y9, Y9 \
	VMOVUPS Y9, (32+offset)(R15)   \
	VADDPS  Y9, sum, sum

#define PASS_ON(offset, share) \
	VMULPS  (32+offset)(R15), share, Y9 \
	VADDPS  Y9, Y0, Y0                  \
	VADDPS  offset(AX), Y9, Y9          \
	VMOVUPS Y9, offset(AX)

TEXT ·split(SB), NOSPLIT, $0-144
	UNLESS_AVX2(·portableSplit)
	MOVQ  own_base+0(FP), DI
	MOVQ  own_len+8(FP), DX
	MOVQ  values_base+24(FP), SI
	MOVQ  arcs_base+48(FP), R8
	MOVQ  arcs_len+56(FP), R9
	MOVQ  flow_base+72(FP), R12
	MOVQ  flows_base+96(FP), R13
	SET_UP
	VPXOR Y0, Y0, Y0
	MOVQ  scratch_base+120(FP), R15
	MOVQ  R8, R10
	CMPQ  R8, R9
	JEQ   chunk

clear:
	VMOVUPS Y0, (R15)
	ADDQ    $SCRATCH_SIZE, R15
	NEXT_ARC(clear)

chunk:
	MOVL   $const_leastFlow, AX
	SPREAD_AX(X8, Y8)
	VPXOR  Y9, Y9, Y9
	VPXOR  Y1, Y1, Y1
	TAKE_FLOW(0, Y10)
	TAKE_FLOW(32, Y11)
	TAKE_FLOW(64, Y12)
	TAKE_FLOW(96, Y13)
	VPTEST Y1, Y1
	JEQ    next
	CMPQ   R8, R9
	JEQ    next

	VMOVDQU (DI)(CX*4), Y0
	VMOVDQU 32(DI)(CX*4), Y1
	VMOVDQU 64(DI)(CX*4), Y2
	VMOVDQU 96(DI)(CX*4), Y3
	LESS_FLOAT_ONE
	CLEAR_SUMS
	MOVQ    R8, R10
	MOVQ    scratch_base+120(FP), R15

add:
	HEAD_VALUES
	KEEP_POWER(0, Y0, Y4)
	KEEP_POWER(32, Y1, Y5)
	KEEP_POWER(64, Y2, Y6)
	KEEP_POWER(96, Y3, Y7)
	ADDQ $SCRATCH_SIZE, R15
	NEXT_ARC(add)

	VDIVPS Y4, Y10, Y10
	VDIVPS Y5, Y11, Y11
	VDIVPS Y6, Y12, Y12
	VDIVPS Y7, Y13, Y13
	MOVQ   R8, R10
	MOVQ   scratch_base+120(FP), R15

pass:
	HEAD_LANE
	ADDL    Arc_To(R10), AX
	LEAQ    (R13)(AX*4), AX
	VMOVUPS (R15), Y0
	PASS_ON(0, Y10)
	PASS_ON(32, Y11)
	PASS_ON(64, Y12)
	PASS_ON(96, Y13)
	VMOVUPS Y0, (R15)
	ADDQ    $SCRATCH_SIZE, R15
	NEXT_ARC(pass)

next:
	ADDQ $const_Chunk, CX
	CMPQ CX, DX
	JLT  chunk

	MOVQ scratch_base+120(FP), R15
	MOVQ R8, R10
	CMPQ R8, R9
	JEQ  done

total:
	VMOVUPS (R15), Y0
	REDUCE(VADDPS)
	VMOVSS  X0, Arc_Flow(R10)
	ADDQ    $SCRATCH_SIZE, R15
	NEXT_ARC(total)

done:
	VZEROUPPER
	RET
