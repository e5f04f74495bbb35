/* The few PMSIS calls that programs for MESSY use. The cluster is the core itself: its tasks are plain calls. */
#ifndef PMSIS_H
#define PMSIS_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "milliwatt.h"

typedef struct pi_device {
    void *config;
} pi_device_t;

typedef struct pi_cluster_conf {
    int id;
} pi_cluster_conf_t;

typedef struct pi_cluster_task {
    void (*entry)(void *);
    void *arg;
    /* Accepted and ignored. */
    uint32_t stack_size, slave_stack_size;
    int nb_cores;
} pi_cluster_task_t;

/* Both are 0. */
uint32_t pi_core_id(void);
uint32_t pi_cluster_id(void);

/* Sleeps, and does not spin. */
void pi_time_wait_us(int microseconds);
uint32_t pi_time_get_us(void);

int pmsis_kickoff(void *entry);
void pmsis_exit(int code) __attribute__((noreturn));

void pi_cluster_conf_init(struct pi_cluster_conf *conf);
void pi_open_from_conf(struct pi_device *device, void *conf);
int pi_cluster_open(struct pi_device *device);
int pi_cluster_close(struct pi_device *device);
struct pi_cluster_task *pi_cluster_task(struct pi_cluster_task *task, void (*entry)(void *), void *arg);
int pi_cluster_send_task_to_cl(struct pi_device *device, struct pi_cluster_task *task);

/* The cluster has one core, so a fork runs `entry` once, however many cores it asks for. */
int pi_cl_cluster_nb_cores(void);
void pi_cl_team_fork(int nb_cores, void (*entry)(void *), void *arg);
void pi_cl_team_barrier(void);

#endif
