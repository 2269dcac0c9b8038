/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef PLAY_H
#define PLAY_H

#define MAX_LINE 65536

void record(const char *kind, const char *text);
int run(char *command);

/* Every command returns 0, a negative errno, or an exit status. */
int kms_probe(char *unused);
int kms_on(char *index);
int kms_modeline(char *figures);
int kms_off(char *unused);
int kms_dpms(char *on);
int kms_commit(char *active);
int kms_leave_picture(char *unused);
int kms_close(char *unused);

int keyboard_plug_in(char *unused);
int keyboard_press(char *code);
int console_graphics(char *on);

int load_set(char *count);
int load_bursts(char *arguments);
int load_go_real_time(char *priority);
int load_limit_real_time(char *us);
int load_pin(char *cpu);

int background_start(char *commands);
int background_repeat(char *commands);
int background_join(char *unused);

#endif
