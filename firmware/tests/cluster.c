/* The PMSIS calls of the kit. */
#include "pmsis.h"

static void on_each_core(void *total)
{
    *(int *)total += 10;
    printf("core %d of cluster %d\n", (int)pi_core_id(), (int)pi_cluster_id());
}

static void on_cluster(void *total) { pi_cl_team_fork(pi_cl_cluster_nb_cores(), on_each_core, total); }

int main(void)
{
    struct pi_device cluster;
    struct pi_cluster_conf conf;
    struct pi_cluster_task task;
    int total = 1;

    pi_cluster_conf_init(&conf);
    conf.id = 0;
    pi_open_from_conf(&cluster, &conf);
    if (pi_cluster_open(&cluster)) return 1;
    pi_cluster_send_task_to_cl(&cluster, pi_cluster_task(&task, on_cluster, &total));
    pi_cluster_close(&cluster);

    uint32_t before = pi_time_get_us();
    pi_time_wait_us(2000);
    printf("waited %d\n", pi_time_get_us() - before >= 2000);
    pmsis_exit(total);
}
