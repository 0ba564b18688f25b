// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "no_frames.h"

void advise_probe(const struct evidence *evidence, struct finding *finding)
{
	if (evidence->source == EVIDENCE_FILE)
		SAY(finding->advice,
		    ". 'rfidctl probe TTY' finds the speed and protocol of a port");
	else if (evidence->source != EVIDENCE_PROBE)
		SAY(finding->advice,
		    ". To find speed and protocol, detach and run 'rfidctl probe %s'",
		    evidence->tty);
	else if (evidence->one_speed)
		SAY(finding->advice, ". Without --baud, all speeds are tried");
}

static void explain_frames(const struct evidence *evidence,
			   struct finding *finding)
{
	const struct stray_verdict *stray = &evidence->stray;
	bool from_host = stray->from == RFID_FROM_HOST;
	const char *name = stray->proto->name;

	SAY(finding->text, "they are good %s%s%s frames from %s", name,
	    stray->twin ? " or " : "", stray->twin ? stray->twin->name : "",
	    from_host ? "a host" : "a reader");
	if (evidence->source == EVIDENCE_FILE) {
		SAY(finding->advice, "decode them with");
		if (stray->proto->id != evidence->info.protocol)
			SAY(finding->advice, " --protocol %s", name);
		if (stray->from != evidence->from)
			SAY(finding->advice, " --from %s",
			    from_host ? "host" : "reader");
	} else if (from_host && evidence->source != EVIDENCE_PROBE) {
		SAY(finding->advice,
		    "if the line echoes, as two-wire RS-485 does, attach with --echo; or else another host is on it, or RX is on the reader's RX");
	} else if (from_host) {
		SAY(finding->advice,
		    "another host is on the line, or RX is on the reader's RX");
	} else if (evidence->source == EVIDENCE_PROBE) {
		SAY(finding->advice,
		    "none answers a probe in time or shows its protocol beyond doubt; if that is the reader's, attach with '--protocol %s --baud %u'",
		    name, evidence->info.baud);
	} else {
		SAY(finding->advice, "run 'rfidctl set rfid%u protocol=%s'",
		    evidence->info.device, name);
	}
}

static void explain_cut(const struct evidence *evidence,
			struct finding *finding)
{
	const struct stray_verdict *stray = &evidence->stray;

	if (stray->cause == STRAY_HEADLESS)
		SAY(finding->text, "an %s frame is cut off at its start",
		    stray->proto->name);
	else
		SAY(finding->text,
		    "%u %s frame%s cut short, %swith %u of at least %u bytes",
		    stray->count, stray->proto->name,
		    stray->count == 1 ? " is" : "s are",
		    stray->count == 1 ? "" : "the first ", stray->have,
		    stray->need);
	if (evidence->source == EVIDENCE_FILE)
		SAY(finding->advice,
		    "give all of its bytes: one read() of a port can end inside a frame, and the next has the rest");
	else
		SAY(finding->advice,
		    "bytes get lost: check that no other program reads the port, the reader's power supply, and on RS-485 the adapter's switching");
}

static void explain_bad_check(const struct evidence *evidence,
			      struct finding *finding)
{
	const struct stray_verdict *stray = &evidence->stray;

	SAY(finding->text, "%u whole %s frame%s check", stray->count,
	    stray->proto->name,
	    stray->count == 1 ? " fails its" : "s fail their");
	if (evidence->source == EVIDENCE_FILE)
		SAY(finding->advice,
		    "a byte was changed: compare the file with its source, or ");
	SAY(finding->advice,
	    "check cable, ground and power supply. If every frame fails, the reader computes another check than %s",
	    stray->proto->name);
}

/* The usual speed that is nearest to the estimate. */
static unsigned int slower_baud(unsigned int baud, unsigned int ratio)
{
	static const int usual[] = { 300,   600,   1200,  2400,	  4800,	 9600,
				     19200, 38400, 57600, 115200, 230400 };
	int estimate = baud / ratio, best = usual[0];

	for (size_t i = 0; i < sizeof(usual) / sizeof(*usual); i++)
		if (abs(usual[i] - estimate) < abs(best - estimate))
			best = usual[i];
	return best;
}

static void explain_slower(const struct evidence *evidence,
			   struct finding *finding)
{
	unsigned int baud = evidence->info.baud, ratio = evidence->stray.ratio;

	SAY(finding->text,
	    "their bits come in runs of %u, as when the port's speed is about %u times the reader's",
	    ratio, ratio);
	if (baud)
		SAY(finding->advice, "try --baud %u%s",
		    slower_baud(baud, ratio),
		    evidence->source == EVIDENCE_PROBE ? "" :
							 " when attaching");
	else
		SAY(finding->advice,
		    "record again at about 1/%u of that baud rate", ratio);
	if (evidence->source != EVIDENCE_PROBE)
		advise_probe(evidence, finding);
}

static void explain_text(const struct evidence *evidence,
			 struct finding *finding)
{
	SAY(finding->text, "they are text");
	if (evidence->source == EVIDENCE_FILE && !evidence->pasted) {
		SAY(finding->advice,
		    "if it is hex, a log or a dump, add --hex");
		return;
	}
	SAY(finding->text, " in a form that is not supported");
	SAY(finding->advice,
	    "if the reader has several output formats, set it to its serial protocol");
}

static void explain_unknown(const struct evidence *evidence,
			    struct finding *finding)
{
	uint64_t errors = evidence->counters[RFID_COUNTER_LINE_ERRORS];

	if (errors) {
		SAY(finding->advice,
		    "framing errors point to a wrong speed, parity or polarity");
	} else if (evidence->source == EVIDENCE_COUNTERS &&
		   evidence->counters[RFID_COUNTER_BAD_CHECKS]) {
		SAY(finding->advice,
		    "frames arrive damaged: check cable and ground, or else the speed or the protocol is wrong");
	} else if (evidence->source == EVIDENCE_COUNTERS ||
		   evidence->source == EVIDENCE_REQUEST) {
		SAY(finding->advice,
		    "the speed or the protocol is probably wrong, or the line is noisy");
	} else {
		SAY(finding->advice,
		    "no known protocol fits, in either direction: the reader may have another speed, parity or polarity, or a protocol that is not supported");
	}
	advise_probe(evidence, finding);
}

/* These come of reading text, so they mean nothing on a port. */
static bool explain_misreading(const struct evidence *evidence,
			       struct finding *finding)
{
	static const struct {
		const char *when;
		const char *advice;
	} mistakes[] = {
		[STRAY_DECIMAL] = { "read as decimal",
				    "add --notation decimal" },
		[STRAY_SWAPPED] = { "the bytes of each pair swapped",
				    "dump bytes instead of words, as 'hexdump -C' does" },
		[STRAY_UNSPELLED] = { "taken as characters",
				      "leave out --hex" },
	};
	enum stray_cause cause = evidence->stray.cause;

	if (!evidence->pasted)
		return false;
	SAY(finding->text, ": %s%s, they are %s frames",
	    cause == STRAY_SWAPPED ? "with " : "", mistakes[cause].when,
	    evidence->stray.proto->name);
	SAY(finding->advice, "%s", mistakes[cause].advice);
	if (evidence->stray.proto->id != evidence->info.protocol)
		SAY(finding->advice, ", with --protocol %s",
		    evidence->stray.proto->name);
	return true;
}

void explain_stray(const struct evidence *evidence, struct finding *finding)
{
	const struct stray_verdict *stray = &evidence->stray;
	bool misread = stray->cause >= STRAY_DECIMAL &&
		       stray->cause <= STRAY_UNSPELLED;

	if (misread && explain_misreading(evidence, finding))
		return;
	if (misread || stray->cause == STRAY_UNKNOWN) {
		explain_unknown(evidence, finding);
		return;
	}

	SAY(finding->text, ": ");
	switch (stray->cause) {
	case STRAY_FRAMES:
		explain_frames(evidence, finding);
		break;
	case STRAY_FOREIGN:
		SAY(finding->text,
		    "they are the frames of %s, which is not supported",
		    stray->foreign);
		SAY(finding->advice,
		    "no option reads them; see whether the reader can be set to another protocol");
		break;
	case STRAY_INVERTED:
		SAY(finding->text,
		    "they are what %s frames become when the polarity is inverted",
		    stray->proto->name);
		SAY(finding->advice,
		    "put a level converter between RS-232 and TTL, swap A and B on RS-485, or use the module's other data pin");
		break;
	case STRAY_BAD_CHECK:
		explain_bad_check(evidence, finding);
		break;
	case STRAY_CUT:
	case STRAY_HEADLESS:
		explain_cut(evidence, finding);
		break;
	case STRAY_SLOWER:
		explain_slower(evidence, finding);
		break;
	case STRAY_ZEROS:
		SAY(finding->text,
		    "nearly all are 00, as when the port's speed is many times the reader's, or the line is held low");
		SAY(finding->advice,
		    "try a much lower speed, and check the wiring");
		advise_probe(evidence, finding);
		break;
	default:
		explain_text(evidence, finding);
	}
}
