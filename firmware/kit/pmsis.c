#pragma GCC optimize("O2")

#include "pmsis.h"

uint32_t pi_core_id(void) { return 0; }

uint32_t pi_cluster_id(void) { return 0; }

void pi_time_wait_us(int microseconds)
{
    if (microseconds > 0) mw_sleep_us(microseconds);
}

uint32_t pi_time_get_us(void) { return mw_ticks() / MW_TICKS_PER_US; }

int pmsis_kickoff(void *entry)
{
    ((void (*)(void))entry)();
    return 0;
}

void pmsis_exit(int code) { exit(code); }

void pi_cluster_conf_init(struct pi_cluster_conf *conf) { conf->id = 0; }

void pi_open_from_conf(struct pi_device *device, void *conf) { device->config = conf; }

int pi_cluster_open(struct pi_device *device)
{
    (void)device;
    return 0;
}

int pi_cluster_close(struct pi_device *device)
{
    (void)device;
    return 0;
}

struct pi_cluster_task *pi_cluster_task(struct pi_cluster_task *task, void (*entry)(void *), void *arg)
{
    *task = (struct pi_cluster_task){.entry = entry, .arg = arg};
    return task;
}

int pi_cluster_send_task_to_cl(struct pi_device *device, struct pi_cluster_task *task)
{
    (void)device;
    task->entry(task->arg);
    return 0;
}

int pi_cl_cluster_nb_cores(void) { return 1; }

void pi_cl_team_fork(int nb_cores, void (*entry)(void *), void *arg)
{
    (void)nb_cores;
    entry(arg);
}

void pi_cl_team_barrier(void) {}
