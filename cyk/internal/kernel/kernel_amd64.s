//go:build !purego

// The kernels in AVX2. A Row is a pair of registers. twins.go says the same in Go.

#include "go_asm.h"
#include "textflag.h"

#define OR_TWIN(twin) \
	CMPB ·active(SB), $const_Go \
	JNE  2(PC)                  \
	JMP  twin(SB)

#define LOAD(offset, base, low, high) \
	VMOVDQU offset(base), low \
	VMOVDQU (offset+32)(base), high

#define STORE(low, high, offset, base) \
	VMOVDQU low, offset(base) \
	VMOVDQU high, (offset+32)(base)

// LACKS sets ZF if (low, high) has all of the row in memory.
#define LACKS(low, high, offset, base) \
	VPANDN offset(base), low, Y14       \
	VPANDN (offset+32)(base), high, Y13 \
	VPOR   Y13, Y14, Y14                \
	VPTEST Y14, Y14

// func Or(dst, src *Row) bool
TEXT ·Or(SB), NOSPLIT, $0-17
	OR_TWIN(·orGo)
	MOVQ  dst+0(FP), DI
	MOVQ  src+8(FP), SI
	LOAD(0, DI, Y0, Y1)
	LACKS(Y0, Y1, 0, SI)
	SETNE ret+16(FP)
	VPOR  (SI), Y0, Y0
	VPOR  32(SI), Y1, Y1
	STORE(Y0, Y1, 0, DI)
	VZEROUPPER
	RET

// func Fresh(fresh *Row, s *Sum)
TEXT ·Fresh(SB), NOSPLIT, $0-16
	OR_TWIN(·freshGo)
	MOVQ   fresh+0(FP), DI
	MOVQ   s+8(FP), SI
	LOAD(Sum_Row, SI, Y0, Y1)
	LOAD(Sum_Seen, SI, Y2, Y3)
	VPANDN Y0, Y2, Y2
	VPANDN Y1, Y3, Y3
	STORE(Y0, Y1, Sum_Seen, SI)
	STORE(Y2, Y3, 0, DI)
	VZEROUPPER
	RET

// func Drain(dst, union *Row, s *Sum)
TEXT ·Drain(SB), NOSPLIT, $0-24
	OR_TWIN(·drainGo)
	MOVQ  dst+0(FP), DI
	MOVQ  union+8(FP), DX
	MOVQ  s+16(FP), SI
	LOAD(Sum_Row, SI, Y0, Y1)
	STORE(Y0, Y1, 0, DI)
	VPOR  (DX), Y0, Y0
	VPOR  32(DX), Y1, Y1
	STORE(Y0, Y1, 0, DX)
	VPXOR Y0, Y0, Y0
	STORE(Y0, Y0, Sum_Row, SI)
	STORE(Y0, Y0, Sum_Seen, SI)
	VZEROUPPER
	RET

// func Multiply(dst, row *Row, t *Tile) bool
TEXT ·Multiply(SB), NOSPLIT, $0-25
	OR_TWIN(·multiplyGo)
	MOVQ   dst+0(FP), DI
	MOVQ   row+8(FP), SI
	MOVQ   t+16(FP), DX
	LOAD(0, SI, Y0, Y1)
	VPAND  Tile_Rows(DX), Y0, Y0       // the picked rows
	VPAND  (Tile_Rows+32)(DX), Y1, Y1
	LOAD(0, DI, Y2, Y3)                // the sum
	CMPB   Tile_Shape(DX), $const_Step
	JEQ    step
	MOVQ   Tile_Classes(DX), R8
	CMPB   Tile_Shape(DX), $const_Square
	JNE    gather

	// Go through the classes if they are fewer than the picked rows.
	MOVQ (Tile_Classes+8)(DX), CX
	CMPQ CX, $4
	JLE  scan
	XORL BX, BX

#define COUNT(offset) \
	MOVQ    offset(SI), AX             \
	ANDQ    (Tile_Rows+offset)(DX), AX \
	POPCNTQ AX, AX                     \
	ADDQ    AX, BX

	COUNT(0)
	COUNT(8)
	COUNT(16)
	COUNT(24)
	COUNT(32)
	COUNT(40)
	COUNT(48)
	COUNT(56)
	CMPQ CX, BX
	JGT  gather

scan:
	// The newest classes are the longest spans, and the likeliest to be all there is.
	SHLQ $6, CX
	JZ   done
	MOVQ Tile_Members(DX), R9

nextClass:
	// A class that is not picked adds dst, which changes nothing.
	VPAND   -64(R9)(CX*1), Y0, Y4
	VPAND   -32(R9)(CX*1), Y1, Y5
	VPOR    Y4, Y5, Y4
	LEAQ    -64(R8)(CX*1), AX
	VPTEST  Y4, Y4
	CMOVQEQ DI, AX
	VPOR    (AX), Y2, Y2
	VPOR    32(AX), Y3, Y3
	SUBQ    $64, CX
	JZ      done
	LACKS(Y2, Y3, Tile_Cols, DX)
	JNZ     nextClass
	JMP     done

gather:
	// R9 has a bit for each word of the picked rows that is not zero.
	VPXOR     Y4, Y4, Y4
	VPCMPEQQ  Y4, Y0, Y5
	VPCMPEQQ  Y4, Y1, Y4
	VMOVMSKPD Y5, R9
	VMOVMSKPD Y4, AX
	SHLL      $4, AX
	ORL       AX, R9
	XORL      $0xff, R9
	JZ        done
	MOVQ      Tile_Index(DX), R10
	CMPB      Tile_Shape(DX), $const_Square
	JEQ       squareWord
	LOAD(Tile_Cols, DX, Y6, Y7)

// NEXT_WORD takes a word from R9: its picked rows to BX, and its index to R11.
#define NEXT_WORD \
	TZCNTL R9, R11                 \
	MOVQ   (SI)(R11*8), BX         \
	ANDQ   Tile_Rows(DX)(R11*8), BX \
	SHLL   $7, R11                 \
	ADDQ   R10, R11

// NEXT_ROW points AX at the class of the lowest row in BX.
#define NEXT_ROW \
	TZCNTQ  BX, AX          \
	MOVWLZX (R11)(AX*2), AX \
	SHLL    $6, AX          \
	ADDQ    R8, AX

// ADD_ROW adds it to the sum and drops it from BX, setting ZF if it was the last.
#define ADD_ROW \
	VPOR  (AX), Y2, Y2   \
	VPOR  32(AX), Y3, Y3 \
	BLSRQ BX, BX

triangleWord:
	TZCNTL R9, AX
	SHLL   $3, AX
	LEAQ   ·fromByte+64(SB), R13
	SUBQ   AX, R13
	NEXT_WORD

triangleRow:
	// Stop if the sum has every column from this row's byte on.
	TZCNTQ BX, AX
	SHRL   $3, AX
	NEGQ   AX
	VPANDN Y6, Y2, Y4
	VPANDN Y7, Y3, Y5
	VPAND  (R13)(AX*1), Y4, Y4
	VPAND  32(R13)(AX*1), Y5, Y5
	VPOR   Y4, Y5, Y4
	VPTEST Y4, Y4
	JZ     done
	NEXT_ROW
	ADD_ROW
	JZ  triangleWordDone
	NEXT_ROW
	ADD_ROW
	JZ  triangleWordDone
	NEXT_ROW
	ADD_ROW
	JZ  triangleWordDone
	NEXT_ROW
	ADD_ROW
	JNZ triangleRow

triangleWordDone:
	BLSRL R9, R9
	JNZ   triangleWord
	JMP   done

squareWord:
	LACKS(Y2, Y3, Tile_Cols, DX)
	JZ done
	NEXT_WORD

squareRow:
	NEXT_ROW
	ADD_ROW
	JNZ   squareRow
	BLSRL R9, R9
	JNZ   squareWord
	JMP   done

step:
	// Shift left by one: each word takes the top bit of the word before it.
	VPSRLQ   $63, Y0, Y4
	VPSRLQ   $63, Y1, Y5
	VPERMQ   $0x93, Y4, Y4
	VPERMQ   $0x93, Y5, Y5
	VPBLENDD $3, Y4, Y5, Y5
	VPXOR    Y6, Y6, Y6
	VPBLENDD $3, Y6, Y4, Y4
	VPADDQ   Y0, Y0, Y0
	VPADDQ   Y1, Y1, Y1
	VPOR     Y0, Y2, Y2
	VPOR     Y1, Y3, Y3
	VPOR     Y4, Y2, Y2
	VPOR     Y5, Y3, Y3

done:
	VPXOR  (DI), Y2, Y4
	VPXOR  32(DI), Y3, Y5
	VPOR   Y4, Y5, Y4
	VPTEST Y4, Y4
	SETNE  ret+24(FP)
	STORE(Y2, Y3, 0, DI)
	VZEROUPPER
	RET

// func Scatter(dst *Matrix, t *Tile, byClass *Matrix)
TEXT ·Scatter(SB), NOSPLIT, $0-24
	OR_TWIN(·scatterGo)
	MOVQ dst+0(FP), DI
	MOVQ t+8(FP), DX
	MOVQ byClass+16(FP), SI
	MOVQ Tile_Index(DX), R10
	XORL CX, CX

word:
	MOVQ  Tile_Rows(DX)(CX*8), BX
	TESTQ BX, BX
	JZ    wordDone

row:
	TZCNTQ  BX, AX
	MOVWLZX (R10)(AX*2), R8
	SHLL    $6, AX
	SHLL    $6, R8
	VMOVDQU (SI)(R8*1), Y0
	VMOVDQU 32(SI)(R8*1), Y1
	VPOR    (DI)(AX*1), Y0, Y0
	VPOR    32(DI)(AX*1), Y1, Y1
	VMOVDQU Y0, (DI)(AX*1)
	VMOVDQU Y1, 32(DI)(AX*1)
	BLSRQ   BX, BX
	JNZ     row

wordDone:
	ADDQ $(64*64), DI
	ADDQ $(64*2), R10
	INCL CX
	CMPL CX, $8
	JNE  word
	VZEROUPPER
	RET

// func Covers(m *Matrix, rows, cols *Row) bool
TEXT ·Covers(SB), NOSPLIT, $0-25
	OR_TWIN(·coversGo)
	MOVQ m+0(FP), DI
	MOVQ rows+8(FP), DX
	MOVQ cols+16(FP), SI
	LOAD(0, SI, Y0, Y1)
	XORL CX, CX

word:
	MOVQ    (DX)(CX*8), BX
	TESTQ   BX, BX
	JZ      wordDone
	VMOVDQA Y0, Y2     // the columns that every row so far has
	VMOVDQA Y1, Y3

row:
	TZCNTQ BX, AX
	SHLL   $6, AX
	VPAND  (DI)(AX*1), Y2, Y2
	VPAND  32(DI)(AX*1), Y3, Y3
	BLSRQ  BX, BX
	JNZ    row
	LACKS(Y2, Y3, 0, SI)
	JNZ    done

wordDone:
	ADDQ $(64*64), DI
	INCL CX
	CMPL CX, $8
	JNE  word

done:
	SETEQ ret+24(FP)
	VZEROUPPER
	RET
