/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PLAY_H
#define PLAY_H

void record(const char *kind, const char *text);

/* Every command returns 0, a negative errno, or an exit status. */
int kms_probe(char *unused);
int kms_on(char *index);
int kms_off(char *unused);
int kms_dpms(char *on);
int kms_commit(char *active);
int kms_close(char *unused);

int load_set(char *count);
int load_bursts(char *arguments);
int load_go_real_time(char *priority);

#endif
