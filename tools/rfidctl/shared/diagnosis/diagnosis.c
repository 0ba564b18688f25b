// SPDX-License-Identifier: GPL-2.0-only
/* An echo or a late reply explains whatever else was seen, so they go first. */
#include <inttypes.h>

#include "counts.h"
#include "diagnosis.h"
#include "no_frames.h"

static const char *protocol_of(const struct evidence *evidence)
{
	return rfid_protocol_name(evidence->info.protocol) ?: "unknown";
}

static void advise_echo(const struct evidence *evidence,
			struct finding *finding)
{
	finding->echo = true;
	SAY(finding->advice,
	    "run 'rfidctl set rfid%u echo=on'; to keep that, attach with --echo or put 'echo = on' in the reader's file",
	    evidence->info.device);
}

static bool judge_echo(const struct evidence *evidence, struct finding *finding)
{
	if (evidence->echo_dropped || evidence->source == EVIDENCE_PROBE)
		return false;
	if (evidence->echo == ECHO_CERTAIN) {
		SAY(finding->text,
		    "the line echoes, as two-wire RS-485 does: what was sent came back%s",
		    evidence->echo_mistaken ?
			    ", and was taken for the reader's reply" :
			    "");
		advise_echo(evidence, finding);
		return true;
	}
	if (evidence->source != EVIDENCE_COUNTERS ||
	    evidence->echo == ECHO_ABSENT ||
	    (evidence->echo != ECHO_POSSIBLE && !counts_show_echo(evidence)))
		return false;
	SAY(finding->text,
	    "the line probably echoes, as two-wire RS-485 does: the %" PRIu64
	    " bytes received seem to hold a copy of the %" PRIu64
	    " that were sent",
	    COUNT(BYTES), COUNT(SENT_BYTES));
	advise_echo(evidence, finding);
	SAY(finding->advice, ". 'rfidctl doctor --ask rfid%u' makes sure",
	    evidence->info.device);
	return true;
}

static bool judge_delay(const struct evidence *evidence,
			struct finding *finding)
{
	unsigned int limit_ms = evidence->timeout_ms ?:
						       evidence->info.timeout_ms;
	unsigned int needed_ms = evidence->late_ms ?: limit_ms + 1000;
	uint64_t late = counts_late_replies(evidence);

	if (evidence->late_ms)
		SAY(finding->text,
		    "the reader answers too late: a reply came after %u ms, when the timeout was over",
		    evidence->late_ms);
	else if (evidence->source == EVIDENCE_COUNTERS && late)
		SAY(finding->text,
		    "the reader answers too late: %" PRIu64 " of %" PRIu64
		    " command%s timed out, and %" PRIu64
		    " repl%s came after that",
		    COUNT(UNANSWERED), COUNT(SENT_FRAMES),
		    PLURAL(COUNT(SENT_FRAMES)), late, late == 1 ? "y" : "ies");
	else
		return false;

	/* Half as much again, in whole seconds. */
	SAY(finding->advice,
	    "give commands a longer time, such as --timeout %us. The scan and the gate cannot wait longer, so look for the delay too: a network or radio link, or a long scan time in the reader",
	    (needed_ms + needed_ms / 2 + 999) / 1000);
	return true;
}

static void judge_idle_line(const struct evidence *evidence,
			    struct finding *finding)
{
	const struct rfid_proto *proto =
		rfid_proto_by_id(evidence->info.protocol);

	finding->problem = false;
	SAY(finding->text, "nothing was received yet, and nothing sent");
	if (evidence->info.protocol == RFID_PROTOCOL_AUTO)
		SAY(finding->advice,
		    "most readers speak only when asked: attach with '--protocol probe --scan'");
	else if (proto && !proto->probe)
		SAY(finding->advice,
		    "this reader takes no commands, and speaks only while it has a card");
	else if (!(evidence->info.flags & RFID_INFO_SCANNING))
		SAY(finding->advice,
		    "most readers report tags only after 'rfidctl scan rfid%u on'; 'rfidctl doctor --ask' tests the line",
		    evidence->info.device);
}

static void judge_quiet_port(const struct evidence *evidence,
			     struct finding *finding)
{
	if (evidence->echo == ECHO_CERTAIN) {
		SAY(finding->text,
		    "no reader answered, and %s gives back what is sent",
		    evidence->tty);
		SAY(finding->advice,
		    "check the reader's power and the RS-485 wires");
	} else {
		SAY(finding->text, "nothing came from %s", evidence->tty);
		SAY(finding->advice,
		    "check power, wiring and that TX goes to RX. A 125 kHz reader speaks only while it has a card");
	}
	advise_probe(evidence, finding);
}

static void judge_quiet_line(const struct evidence *evidence,
			     struct finding *finding)
{
	uint64_t sent = COUNT(SENT_FRAMES);

	if (evidence->source == EVIDENCE_COUNTERS && !sent) {
		judge_idle_line(evidence, finding);
		return;
	}
	SAY(finding->text, "nothing was received on %s%s", evidence->info.tty,
	    COUNT(ECHOES) ? " but the echo" : "");
	if (evidence->source == EVIDENCE_COUNTERS)
		SAY(finding->text, ", though %" PRIu64 " command%s sent", sent,
		    sent == 1 ? " was" : "s were");
	SAY(finding->advice,
	    "check the reader's power, wiring and bus address, and that it speaks %s at %u baud",
	    protocol_of(evidence), evidence->info.baud);
	advise_probe(evidence, finding);
}

/* Names only what happened: a count of 0 is no cause. */
static void count_faults(const struct evidence *evidence,
			 struct finding *finding)
{
	static const struct {
		enum rfid_counter counter;
		const char *name;
	} faults[] = {
		{ RFID_COUNTER_BAD_CHECKS, "bad check" },
		{ RFID_COUNTER_BAD_LENGTHS, "bad length" },
		{ RFID_COUNTER_TIMEOUTS, "unfinished frame" },
		{ RFID_COUNTER_LINE_ERRORS, "line error" },
	};
	bool any = false;

	for (size_t i = 0; i < sizeof(faults) / sizeof(*faults); i++) {
		uint64_t count = evidence->counters[faults[i].counter];

		if (count)
			SAY(finding->text, "%s%" PRIu64 " %s%s",
			    any ? ", " : ", with ", count, faults[i].name,
			    PLURAL(count));
		any |= count;
	}
}

static void judge_no_frames(const struct evidence *evidence,
			    struct finding *finding)
{
	const char *protocol = evidence->info.protocol ? protocol_of(evidence) :
							 "known";
	uint64_t bytes = COUNT(BYTES);

	if (evidence->source == EVIDENCE_FILE && evidence->info.protocol) {
		SAY(finding->text, "found no %s frame in %" PRIu64 " byte%s",
		    protocol, bytes, PLURAL(bytes));
	} else if (evidence->source == EVIDENCE_FILE) {
		SAY(finding->text,
		    "%" PRIu64 " of %" PRIu64
		    " bytes made no frame, and no protocol was recognised, which takes tag reports",
		    COUNT(SKIPPED_BYTES), bytes);
	} else if (evidence->source == EVIDENCE_PROBE) {
		SAY(finding->text,
		    "%" PRIu64
		    " bytes came from %s, but no known reader's frames",
		    bytes, evidence->tty);
		if (evidence->stray.cause)
			SAY(finding->text, "; at %u baud", evidence->info.baud);
	} else if (evidence->source == EVIDENCE_COUNTERS) {
		SAY(finding->text,
		    "%" PRIu64 " byte%s received, but no frame (%s at %u baud)",
		    bytes, bytes == 1 ? " was" : "s were",
		    protocol_of(evidence), evidence->info.baud);
	} else {
		SAY(finding->text,
		    "%" PRIu64 " byte%s received, but no %s frame at %u baud",
		    bytes, bytes == 1 ? " was" : "s were", protocol,
		    evidence->info.baud);
	}
	/* Where the cause is known, the counts are only its side effects. */
	if (!evidence->stray.cause && evidence->source != EVIDENCE_FILE)
		count_faults(evidence, finding);
	explain_stray(evidence, finding);
}

static void judge_stray_bytes(const struct evidence *evidence,
			      struct finding *finding)
{
	uint64_t skipped = COUNT(SKIPPED_BYTES);

	SAY(finding->text, "%" PRIu64 " of %" PRIu64 " bytes made no frame",
	    skipped, COUNT(BYTES));
	if (evidence->stray.cause) {
		explain_stray(evidence, finding);
		return;
	}
	count_faults(evidence, finding);
	if (evidence->source == EVIDENCE_FILE)
		return;
	/* A few frames may be chance, or date from another setting. */
	if (skipped > COUNT(BYTES) / 10 * 9) {
		explain_stray(evidence, finding);
		return;
	}
	SAY(finding->advice, "check cable, ground and termination");
	if (!evidence->echo_dropped && evidence->echo != ECHO_ABSENT &&
	    COUNT(SENT_FRAMES))
		SAY(finding->advice,
		    "; on two-wire RS-485, run 'rfidctl set rfid%u echo=on'",
		    evidence->info.device);
}

static void judge_other_frames(const struct evidence *evidence,
			       struct finding *finding)
{
	SAY(finding->text,
	    "%" PRIu64 " bytes were received, with %" PRIu64
	    " good frame%s for something else",
	    COUNT(BYTES), COUNT(FRAMES), PLURAL(COUNT(FRAMES)));
	SAY(finding->advice,
	    "the line works: check the bus address and that this model has the command, or allow more time");
}

static void judge_working_line(const struct evidence *evidence,
			       struct finding *finding)
{
	uint64_t skipped = COUNT(SKIPPED_BYTES);

	if (evidence->info.flags & RFID_INFO_SILENT) {
		SAY(finding->text, "the reader does not answer the scan");
		SAY(finding->advice,
		    "check its power, wiring and bus address; the scan resumes by itself");
	} else if (skipped > HARMLESS_SKIP && skipped > COUNT(BYTES) / RARE) {
		judge_stray_bytes(evidence, finding);
	} else {
		finding->problem = false;
		SAY(finding->text,
		    "%" PRIu64 " good %s frames and %" PRIu64
		    " tag reads at %u baud",
		    COUNT(FRAMES), protocol_of(evidence), COUNT(TAGS),
		    evidence->info.baud);
		if (counts_allow_only_echo(evidence) && !evidence->echo)
			SAY(finding->advice,
			    "as much came as was sent; 'rfidctl doctor --ask' shows whether that is just an echo");
		if (COUNT(UNANSWERED))
			SAY(finding->text,
			    "; %" PRIu64 " of %" PRIu64
			    " commands got no reply",
			    COUNT(UNANSWERED), COUNT(SENT_FRAMES));
	}
}

static bool is_quiet(const struct evidence *evidence)
{
	return !COUNT(BYTES) ||
	       (COUNT(ECHOES) && !COUNT(FRAMES) && !COUNT(SKIPPED_BYTES) &&
		COUNT(BYTES) <= COUNT(SENT_BYTES));
}

struct finding diagnose(const struct evidence *evidence)
{
	struct finding finding = { .problem = true };

	if (evidence->source == EVIDENCE_FILE) {
		finding.problem = COUNT(SKIPPED_BYTES);
		if (finding.problem && COUNT(FRAMES))
			judge_stray_bytes(evidence, &finding);
		else if (finding.problem)
			judge_no_frames(evidence, &finding);
		return finding;
	}
	if (judge_echo(evidence, &finding) || judge_delay(evidence, &finding))
		return finding;

	if (is_quiet(evidence) && evidence->source == EVIDENCE_PROBE)
		judge_quiet_port(evidence, &finding);
	else if (is_quiet(evidence))
		judge_quiet_line(evidence, &finding);
	else if (!COUNT(FRAMES))
		judge_no_frames(evidence, &finding);
	else if (evidence->source == EVIDENCE_REQUEST)
		judge_other_frames(evidence, &finding);
	else
		judge_working_line(evidence, &finding);
	return finding;
}
