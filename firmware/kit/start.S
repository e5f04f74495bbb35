/* The first code to run. It sets no trap handler, so that a bad access ends the run with its place. */
	.file "start.S"
	.section .text.start, "ax"
	.globl _start
	.type _start, @function
_start:
	.option push
	.option norelax
	la gp, __global_pointer$
	.option pop
	la sp, __stack
	la tp, __tls_base

	/* The loader has placed the data and cleared the rest, and does so again after a power loss. */
	call __libc_init_array
	li a0, 0
	la a1, no_arguments
	call main
	tail exit
	.size _start, . - _start

	.section .rodata
	.balign 4
no_arguments:
	.word 0
