package recording

import (
	"errors"

	"flowtopo/datasets/internal/table"
	"flowtopo/datasets/internal/wfdb"
)

const hdf5Magic = "\x89HDF\r\n\x1a\n"

// foreign lists formats that cannot be read, by their bytes at an offset.
var foreign = []struct {
	offset        int
	magic, advice string
}{
	{0, "MATLAB 7.3 MAT", "a MAT file of version 7.3, which is HDF5; in MATLAB, load it and save it again with save -v7"},
	{0, "MATLAB 5.0 MAT", "a MAT file that is damaged or cut short in its header"},
	{0, hdf5Magic[:4], hdf5Advice},
	{512, hdf5Magic, hdf5Advice}, // after a user block
	{1024, hdf5Magic, hdf5Advice},
	{2048, hdf5Magic, hdf5Advice},
	{8, ".FIT", "a Garmin FIT file; convert it to CSV with FitCSVTool of the FIT SDK, or with GPSBabel"},
	{0, "\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password; save it as .xlsx or CSV"},
	{0, "ARROW1", "an Arrow or Feather file; save it as Parquet"},
	{0, "PARE\x1c", "an encrypted Parquet file; save it without encryption"},
	{0, "CDF\x01", "a NetCDF file; save the signal as .npy or CSV, such as with xarray"},
	{0, "CDF\x02", "a NetCDF file; save the signal as .npy or CSV, such as with xarray"},
	{0, "TDSm", "a TDMS file of LabVIEW; save the signal as .npy or CSV, such as with npTDMS"},
	{0, "BZh91AY", "packed with bzip2; unpack it first"},
	{0, "\xfd7zXZ", "packed with xz; unpack it first"},
	{0, "\x28\xb5\x2f\xfd", "packed with zstd; unpack it first"},
	{0, gzipMagic, "gzipped twice; unpack it first"},
	{0, "OggS", "Ogg audio; save it as WAV"},
	{0, "ID3\x03", "MP3 audio, or other audio behind a long ID3 tag; save it as WAV"},
	{0, "ID3\x04", "MP3 audio, or other audio behind a long ID3 tag; save it as WAV"},
	{0, "<!DOCTYPE", "a web page, perhaps saved in place of the file that it shows"},
	{0, "<!doctype", "a web page, perhaps saved in place of the file that it shows"},
	{0, "version https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"},
}

const hdf5Advice = `an HDF5 file; convert a data set of it in Python with numpy.save("x.npy", h5py.File(FILE)[NAME])`

func refuseForeign(f *table.File) error {
	for _, format := range foreign {
		if start := f.Start(format.offset + len(format.magic)); len(start) > format.offset &&
			string(start[format.offset:]) == format.magic {
			return errors.New("this is " + format.advice)
		}
	}
	start := f.Start(f.Size())
	if len(start) >= f.Size() || !isBinary(start) {
		return nil
	}
	if marks, _, err := wfdb.ParseAnnotations(start); err == nil && len(marks) > 1 {
		return errors.New("this is a WFDB annotation file, which holds labels and no signal; open the record's .hea file")
	}
	return nil
}
