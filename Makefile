# SPDX-License-Identifier: GPL-2.0-only
# Kbuild describes the module; this file holds the commands. See "make help".

KDIR ?= /lib/modules/$(shell uname -r)/build
# Debian's own Python: the one that sees the modules that apt installed.
PYTHON ?= /usr/bin/python3

export KERNEL KSRC PANEL BRIDGE DRIVER OVERLAY SEED STEPS ONLY MIRROR SECURITY_MIRROR KEYRING
export PYTHONDONTWRITEBYTECODE := 1

kbuild = $(MAKE) -C $(KDIR) M=$(CURDIR)
rig = PYTHONPATH=tools $(PYTHON) -m rig
pytest = $(PYTHON) -m pytest tools/tests

.PHONY: modules install clean kdir demo bench compile dtbs patches lint deb mutants kunit
.PHONY: test soak test-packaging help

modules: kdir
	$(kbuild) modules

install: modules
	$(kbuild) modules_install
	$(if $(INSTALL_MOD_PATH),,depmod -a $$($(MAKE) -s --no-print-directory -C $(KDIR) kernelrelease))

clean:
	rm -rf out
	if [ -f $(KDIR)/Makefile ]; then $(kbuild) clean; fi

kdir:
	@[ -f $(KDIR)/Makefile ] || { echo "There are no kernel headers in $(KDIR):" \
		"install linux-headers-$$(uname -r), or give KDIR=" >&2; exit 1; }

demo bench compile dtbs patches lint deb mutants kunit:
	@tools/install-packages $@
	@$(rig) $@

test:
	@tools/install-packages test
	@$(rig) prepare
	@$(pytest) -m 'not soak and not packaging' $(if $(ONLY),-k '$(ONLY)')

soak:
	@tools/install-packages test
	@$(rig) prepare
	@$(pytest) -m soak -rP $(if $(ONLY),-k '$(ONLY)')

test-packaging:
	@tools/install-packages test deb patches test-packaging
	@$(pytest) -m packaging -n 0 $(if $(ONLY),-k '$(ONLY)')

help:
	@echo 'make [KDIR=...]      build panel-auo-lvds.ko; also: make install, make clean'
	@echo 'make demo            light a panel on the virtual board, and judge it'
	@echo '                     [PANEL=b173hw01] [BRIDGE=sn65dsi84|imx8mp|imx6|am62] [DRIVER=panel-lvds] [OVERLAY=mine.dtsi]'
	@echo 'make test            KUnit, the board and the checkers [KERNEL=6.1|6.12|newest] [KSRC=tree] [ONLY=word]'
	@echo 'make kunit           the KUnit suites alone'
	@echo 'make soak            every history of calls, and a long random walk [SEED=n] [STEPS=n]'
	@echo 'make mutants         shorten each wait in turn, and see a test fail [ONLY=word]'
	@echo 'make bench           time this driver and the generic ones'
	@echo 'make lint            checkpatch, sparse, W=1, kernel-doc, the binding, the host tools'
	@echo 'make compile         compile for three kernels by three architectures'
	@echo 'make dtbs            build the overlays in dts/, apply and validate them'
	@echo 'make deb             build the DKMS package'
	@echo 'make patches         write the upstream series, and build it'
	@echo 'make test-packaging  test the package, DKMS, the stock kernel and the series'
