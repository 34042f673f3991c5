"""Writes the simulated files of this folder with other people's writers, so that no test trusts our own.

Run it here. It needs numpy, scipy, pandas 2, pyarrow, wfdb, pyedflib, ezc3d and soundfile. Unless a test says otherwise,
a file holds 100 samples at 50 Hz of the channels "left" and "right", whose values are those of wave in helpers_test.go.
"""
import datetime
import decimal
import os
import warnings

import ezc3d
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyedflib
import scipy.io
import scipy.sparse
import soundfile
import wfdb

warnings.simplefilter("ignore")
ROWS, RATE, NAMES = 100, 50, ["left", "right"]


def wave(channel, rows=ROWS):
    return np.round(900 * np.sin(np.arange(1, rows + 1) * (channel + 1))) / 100


def digital(values):
    return np.round(100 * values).astype(np.int64)


both = np.column_stack([wave(0), wave(1)])
left, right, time = wave(0), wave(1), np.arange(ROWS) / RATE
for folder in "wfdb edf mat npz parquet json c3d flac".split():
    os.makedirs(folder, exist_ok=True)


def record(name, fmt, values=both, gain=100, names=NAMES):
    n = len(names)
    wfdb.wrsamp(name, RATE, ["mV"] * n, names, p_signal=values, fmt=fmt if isinstance(fmt, list) else [fmt] * n,
                adc_gain=[gain] * n, baseline=[7] * n, write_dir="wfdb")


for fmt in ["16", "24", "32", "212", "516", "524"]:
    record("format" + fmt, fmt)
for fmt in ["80", "508"]:
    record("format" + fmt, fmt, gain=10)
record("two-files", ["16", "212"])
record("odd", "212", left[:99, None], names=["left"])
record("hole", "212", np.where(np.arange(ROWS)[:, None] == 40, np.nan, both))
wfdb.wrsamp("rates", RATE, ["mV"] * 3, NAMES + ["fast"], e_p_signal=[left, right, wave(2, 400)], samps_per_frame=[1, 1, 4],
            fmt=["16"] * 3, adc_gain=[100] * 3, baseline=[0] * 3, write_dir="wfdb")
record("part1", "16", both[:30])
record("part2", "212", both[30:])
with open("wfdb/joined.hea", "w") as f:
    f.write("joined/2 2 50 100\npart1 30\npart2 70\n")
marks = dict(sample=np.array([3, 20, 45, 2000, 90000]), symbol=list("+NV~A"), aux_note=["(AFIB", "", "", "odd", ""],
             chan=np.array([0, 1, 0, 0, 0]), num=np.array([0, 0, 2, 0, 0]), subtype=np.array([0, 0, 0, 1, 0]), write_dir="wfdb")
wfdb.wrann("rates", "atr", **marks)
wfdb.wrann("rates", "fine", fs=1000, **marks)


def edf(name, kind, channels, span=32767):
    with pyedflib.EdfWriter("edf/" + name, len(channels), kind) as f:
        f.setStartdatetime(datetime.datetime(2024, 1, 1))
        f.setSignalHeaders([dict(label=label, dimension="mV", sample_frequency=rate, physical_min=-span // 100,
                                 physical_max=span // 100, digital_min=-span // 100 * 100, digital_max=span // 100 * 100)
                            for label, rate, _ in channels])
        f.writeSamples([digital(v).astype(np.int32) for _, _, v in channels], digital=True)
        if kind in (pyedflib.FILETYPE_EDFPLUS, pyedflib.FILETYPE_BDFPLUS):
            f.writeAnnotation(0.5, -1, "start")


pair = [("left", RATE, left), ("right", RATE, right)]
edf("plain.edf", pyedflib.FILETYPE_EDF, pair, 30000)
edf("plus.edf", pyedflib.FILETYPE_EDFPLUS, pair, 30000)
edf("plus.bdf", pyedflib.FILETYPE_BDFPLUS, pair, 8000000)
edf("status.bdf", pyedflib.FILETYPE_BDF, pair + [("Status", RATE, 0 * left)], 8000000)
edf("rates.edf", pyedflib.FILETYPE_EDFPLUS, [("slow", 5, wave(2, 10))] + pair, 30000)

named = dict(left=left, right=right, fs=RATE)
scipy.io.savemat("mat/v4.mat", named, format="4")
scipy.io.savemat("mat/v6.mat", named, oned_as="column")
scipy.io.savemat("mat/v7.mat", named, do_compression=True)
scipy.io.savemat("mat/timed.mat", dict(left=left.astype("f4"), right=right, t=time, peaks=np.arange(5, dtype="u1")))
scipy.io.savemat("mat/labels.mat", dict(data=both, labels=np.array(NAMES), units=np.array(["mV", "mV"]), isi=20,
                                        isi_units="ms"), do_compression=True)
scipy.io.savemat("mat/struct.mat", dict(EEG=dict(data=both.T, srate=RATE, setname="x",
                                                 chanlocs=np.array([(n, 1.0) for n in NAMES], [("labels", "O"), ("theta", "O")]))))
scipy.io.savemat("mat/cells.mat", dict(x=both, channels=np.array(NAMES, "O"), dt=0.02, z=np.ones(200) * 1j,
                                       s=scipy.sparse.eye(3).tocsc(), cube=np.zeros((2, 3, 4))), do_compression=True)

np.savez("npz/plain.npz", **named)
np.savez_compressed("npz/timed.npz", time=(np.datetime64("2024-01-01") + 20 * np.arange(ROWS).astype("m8[ms]")),
                    left=left.astype(">f4"), right=right, peaks=np.arange(5), note="text")
np.savez_compressed("npz/labels.npz", data=both.T, ch_names=NAMES, sfreq=[RATE], info=np.array({}, "O"))
np.savez("npz/fortran.npz", data=np.asfortranarray(both), columns=np.array(NAMES, "S"), sampling_rate=float(RATE))
np.savez("npz/records.npz", np.rec.fromarrays([time, left, right], names=["time"] + NAMES))

frame = pd.DataFrame(dict(time=time, left=left, right=right))
dated = frame.assign(time=pd.Timestamp("2024-01-01") + pd.to_timedelta(20 * np.arange(ROWS), "ms"))
for codec in ["none", "snappy", "gzip", "brotli", "zstd", "lz4"]:
    pq.write_table(pa.table(frame).replace_schema_metadata(), f"parquet/{codec}.parquet", compression=codec, store_schema=False)
dated.set_index("time").to_parquet("parquet/index.parquet")
frame.set_index(np.arange(ROWS) ** 2 % 101).to_parquet("parquet/shuffled-index.parquet")
pq.write_table(pa.table(dated), "parquet/int96.parquet", use_deprecated_int96_timestamps=True, store_schema=False)
pq.write_table(pa.table(dict(time_ms=20 * np.arange(ROWS), left=left.astype("f4"), right=right, note=["walk"] * ROWS)),
               "parquet/pages.parquet", data_page_version="2.0", use_dictionary=False, row_group_size=64, data_page_size=64,
               write_batch_size=16, store_schema=False, write_statistics=False,
               column_encoding=dict(time_ms="DELTA_BINARY_PACKED", left="BYTE_STREAM_SPLIT", note="DELTA_BYTE_ARRAY"))
pq.write_table(pa.table(dict(when=[str(t.isoformat(timespec="milliseconds")) for t in dated.time],
                             left=[decimal.Decimal(f"{v:.2f}") for v in left], right=right, more=[[1, 2]] * ROWS)),
               "parquet/decimal.parquet", store_schema=False)
pq.write_table(pa.table(dict(elapsed=pa.array(20000 * np.arange(ROWS), pa.duration("us")), left=left, right=right)),
               "parquet/duration.parquet")
frame.assign(left=np.where(np.arange(ROWS) == 40, np.nan, left)).to_parquet("parquet/hole.parquet")

for orient in ["records", "columns", "index", "split", "table"]:
    frame.to_json(f"json/{orient}.json", orient=orient)
dated.set_index("time").to_json("json/dated-columns.json", date_format="iso")
dated.set_index("time").to_json("json/dated-split.json", orient="split", date_format="epoch")
dated.to_json("json/lines.jsonl", orient="records", lines=True, date_format="iso")

c3d = ezc3d.c3d()
c3d["parameters"]["POINT"]["RATE"]["value"] = [RATE]
c3d["parameters"]["POINT"]["UNITS"]["value"] = ["mm"]
c3d["parameters"]["POINT"]["LABELS"]["value"] = ("Heel", "Lost", "Toe")
points = np.ones((4, 3, ROWS))
points[:3, 0], points[:3, 1], points[:3, 2] = [wave(c) for c in range(3)], np.nan, [wave(c) for c in range(3, 6)]
c3d["data"]["points"] = points
c3d["parameters"]["ANALOG"]["RATE"]["value"] = [4 * RATE]
c3d["parameters"]["ANALOG"]["LABELS"]["value"] = tuple(NAMES)
c3d["data"]["analogs"] = np.array([[wave(0, 400), wave(1, 400)]])
c3d.write("c3d/walk.c3d")

soundfile.write("flac/16.flac", digital(both).astype("i2"), 24000)
soundfile.write("flac/24.flac", digital(both).astype("i4") << 16, RATE, subtype="PCM_24")
