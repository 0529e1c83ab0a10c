// Written by bindings/declare.py from include/nsps.h. Do not edit.
using System;
using System.Runtime.InteropServices;

namespace Nsps
{
    [StructLayout(LayoutKind.Sequential)]
    internal struct Str
    {
        public IntPtr Ptr;
        public UIntPtr Len;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct RawOrigin
    {
        public UIntPtr OutputStart;
        public UIntPtr OutputEnd;
        public UIntPtr Column;
        public UIntPtr CellStart;
        public UIntPtr CellEnd;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct RawDoubt
    {
        public double Score;
        public UIntPtr Row;
        public int Reason;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct RawColumn
    {
        public IntPtr Offsets;
        public IntPtr Bytes;
        public UIntPtr BytesLen;
        public IntPtr Validity;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct RawPlace
    {
        public Str Table;
        public Str FirstCell;
        public Str Kinds;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct RawCell
    {
        public double Number;
        public Str Text;
        public Str Format;
        public Str Formula;
        public uint Row;
        public uint Column;
        public int Kind;
        public int Author;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct RawArea
    {
        public uint Top;
        public uint Left;
        public uint Bottom;
        public uint Right;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct RawMark
    {
        public Str Grid;
        public Str Name;
        public RawArea Area;
        public int Kind;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct RawNote
    {
        public double Score;
        public Str Value;
        public Str Text;
        public uint Row;
        public uint Column;
        public int Kind;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct RawReport
    {
        public double Confidence;
        public long Question;
        public Str Description;
        public Str Advice;
        public uint Examples;
        public int Standing;
    }

    internal sealed class BatchHandle : Handle { public BatchHandle() : base(Native.nsps_batch_free) { } }
    internal sealed class CancelHandle : Handle { public CancelHandle() : base(Native.nsps_cancel_free) { } }
    internal sealed class ErrorHandle : Handle { public ErrorHandle() : base(Native.nsps_error_free) { } }
    internal sealed class FillerHandle : Handle { public FillerHandle() : base(Native.nsps_filler_free) { } }
    internal sealed class ListHandle : Handle { public ListHandle() : base(Native.nsps_list_free) { } }
    internal sealed class ModelHandle : Handle { public ModelHandle() : base(Native.nsps_model_free) { } }
    internal sealed class OptionsHandle : Handle { public OptionsHandle() : base(Native.nsps_options_free) { } }
    internal sealed class ProgramHandle : Handle { public ProgramHandle() : base(Native.nsps_program_free) { } }
    internal sealed class RankingHandle : Handle { public RankingHandle() : base(Native.nsps_ranking_free) { } }
    internal sealed class SheetHandle : Handle { public SheetHandle() : base(Native.nsps_sheet_free) { } }
    internal sealed class StringHandle : Handle { public StringHandle() : base(Native.nsps_string_free) { } }
    internal sealed class SynthesizerHandle : Handle { public SynthesizerHandle() : base(Native.nsps_synthesizer_free) { } }
    internal sealed class TableHandle : Handle { public TableHandle() : base(Native.nsps_table_free) { } }

    // size_t is UIntPtr and every call is Cdecl, so that these are right in a 32-bit process too.
    internal static partial class Native
    {
        [DllImport(Library, CallingConvention = Cdecl)] public static extern IntPtr nsps_version();
        [DllImport(Library, CallingConvention = Cdecl)] public static extern uint nsps_version_number();
        [DllImport(Library, CallingConvention = Cdecl)] public static extern IntPtr nsps_error_message(ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern int nsps_error_example(ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_error_free(IntPtr @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Str nsps_string_view(StringHandle @string);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_string_free(IntPtr @string);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern int nsps_device_available(int @device);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_model_load(byte[] @path, int @device, out ModelHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_model_free(IntPtr @model);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern OptionsHandle nsps_options_new();
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_options_set_model(OptionsHandle @options, ModelHandle @model, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_options_set_strategy(OptionsHandle @options, int @strategy, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_options_set_samples(OptionsHandle @options, uint @samples, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_options_set_seed(OptionsHandle @options, ulong @seed, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_options_set_timeout_ms(OptionsHandle @options, uint @milliseconds, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_options_free(IntPtr @options);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_synthesizer_new(OptionsHandle @options, out SynthesizerHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_synthesizer_add_example(SynthesizerHandle @synthesizer, Str[] @cells, UIntPtr @count, Str @output, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_synthesizer_replace_example(SynthesizerHandle @synthesizer, UIntPtr @index, Str[] @cells, UIntPtr @count, Str @output, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_synthesizer_remove_example(SynthesizerHandle @synthesizer, UIntPtr @index, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern UIntPtr nsps_synthesizer_example_count(SynthesizerHandle @synthesizer);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_synthesizer_add_input(SynthesizerHandle @synthesizer, Str[] @cells, UIntPtr @count, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_synthesize(SynthesizerHandle @synthesizer, CancelHandle @cancel, out ProgramHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_synthesizer_formula(SynthesizerHandle @synthesizer, ProgramHandle @program, Str[] @references, UIntPtr @count, CancelHandle @cancel, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_synthesizer_free(IntPtr @synthesizer);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern CancelHandle nsps_cancel_new();
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_cancel_request(CancelHandle @cancel);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_cancel_free(IntPtr @cancel);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_program_run(ProgramHandle @program, Str[] @cells, UIntPtr @count, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_program_unfamiliar_column(ProgramHandle @program, Str[] @cells, UIntPtr @count, out long @column, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern UIntPtr nsps_program_columns(ProgramHandle @program);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern int nsps_program_reads(ProgramHandle @program, UIntPtr @column);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern int nsps_program_needs_table(ProgramHandle @program);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern int nsps_program_reads_other_rows(ProgramHandle @program);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_program_with_names(ProgramHandle @program, Str[] @names, UIntPtr @count, Str @output, out ProgramHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Str nsps_program_name(ProgramHandle @program, UIntPtr @index);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_program_origins(ProgramHandle @program, Str[] @cells, UIntPtr @count, [Out] RawOrigin[] @origins, UIntPtr @capacity, out UIntPtr @total, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_program_describe(ProgramHandle @program, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_program_to_text(ProgramHandle @program, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_program_from_text(Str @text, out ProgramHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_program_free(IntPtr @program);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_synthesizer_rank(SynthesizerHandle @synthesizer, UIntPtr @most, CancelHandle @cancel, out RankingHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern UIntPtr nsps_ranking_count(RankingHandle @ranking);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern double nsps_ranking_probability(RankingHandle @ranking, UIntPtr @index);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern double nsps_ranking_confidence(RankingHandle @ranking);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern UIntPtr nsps_ranking_exceptions(RankingHandle @ranking, [Out] UIntPtr[] @examples, UIntPtr @capacity);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_ranking_expected(RankingHandle @ranking, UIntPtr @example, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_ranking_program(RankingHandle @ranking, UIntPtr @index, out ProgramHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_ranking_free(IntPtr @ranking);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_synthesizer_doubts(SynthesizerHandle @synthesizer, RankingHandle @ranking, CancelHandle @cancel, [Out] RawDoubt[] @doubts, UIntPtr @capacity, out UIntPtr @count, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_program_run_batch(ProgramHandle @program, RawColumn[] @columns, UIntPtr @count, UIntPtr @rows, out BatchHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern RawColumn nsps_batch_column(BatchHandle @batch);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern IntPtr nsps_batch_statuses(BatchHandle @batch);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_batch_free(IntPtr @batch);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_program_run_arrow(ProgramHandle @program, IntPtr @schema, IntPtr @array, IntPtr @out_schema, IntPtr @out_array, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_synthesizer_add_arrow(SynthesizerHandle @synthesizer, IntPtr @schema, IntPtr @array, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_table_new(Str[] @names, UIntPtr @columns, Str[] @cells, UIntPtr @rows, out TableHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_table_from_arrow(IntPtr @schema, IntPtr @array, out TableHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern UIntPtr nsps_table_rows(TableHandle @table);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern UIntPtr nsps_table_columns(TableHandle @table);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_table_free(IntPtr @table);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_program_run_table(ProgramHandle @program, TableHandle @table, Str[] @names, IntPtr[] @others, UIntPtr @count, CancelHandle @cancel, out BatchHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_new(OptionsHandle @options, TableHandle @table, out FillerHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_add_table(FillerHandle @filler, Str @name, TableHandle @other, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_replace_table(FillerHandle @filler, TableHandle @table, long[] @moves, UIntPtr @count, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_set_output(FillerHandle @filler, UIntPtr @row, Str @output, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_reject(FillerHandle @filler, UIntPtr @row, Str @output, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_clear_output(FillerHandle @filler, UIntPtr @row, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_choose_columns(FillerHandle @filler, UIntPtr[] @columns, UIntPtr @count, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_set_name(FillerHandle @filler, Str @name, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_allow_context(FillerHandle @filler, int @is_allowed, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_set_cancel(FillerHandle @filler, CancelHandle @cancel, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_learn(FillerHandle @filler, CancelHandle @cancel, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_save(FillerHandle @filler, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_load(FillerHandle @filler, Str @state, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_filler_free(IntPtr @filler);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_formula(FillerHandle @filler, RawPlace[] @places, UIntPtr @count, uint @flags, CancelHandle @cancel, out int @is_array, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern UIntPtr nsps_filler_rows(FillerHandle @filler);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_cell(FillerHandle @filler, UIntPtr @row, UIntPtr @column, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_output(FillerHandle @filler, UIntPtr @row, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_outputs(FillerHandle @filler, out BatchHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_outputs_arrow(FillerHandle @filler, IntPtr @out_schema, IntPtr @out_array, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern double nsps_filler_confidence(FillerHandle @filler);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern long nsps_filler_question(FillerHandle @filler);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern int nsps_filler_standing(FillerHandle @filler);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_advice(FillerHandle @filler, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_complete(FillerHandle @filler, UIntPtr @row, Str @prefix, CancelHandle @cancel, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_alternative(FillerHandle @filler, UIntPtr @row, UIntPtr @index, out double @share, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_typed_rows(FillerHandle @filler, [Out] UIntPtr[] @rows, UIntPtr @capacity, out UIntPtr @total, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_changed_rows(FillerHandle @filler, [Out] UIntPtr[] @rows, UIntPtr @capacity, out UIntPtr @total, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_exceptions(FillerHandle @filler, [Out] UIntPtr[] @rows, UIntPtr @capacity, out UIntPtr @total, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_expected(FillerHandle @filler, UIntPtr @row, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_doubts(FillerHandle @filler, CancelHandle @cancel, [Out] RawDoubt[] @doubts, UIntPtr @capacity, out UIntPtr @count, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_origins(FillerHandle @filler, UIntPtr @row, [Out] RawOrigin[] @origins, UIntPtr @capacity, out UIntPtr @total, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_filler_program(FillerHandle @filler, out ProgramHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern UIntPtr nsps_list_count(ListHandle @list);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern IntPtr nsps_list_cells(ListHandle @list);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern IntPtr nsps_list_marks(ListHandle @list);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern IntPtr nsps_list_notes(ListHandle @list);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_list_free(IntPtr @list);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_new(OptionsHandle @options, int @dates_from_1904, out SheetHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_set_cells(SheetHandle @sheet, Str @grid, RawArea[] @area, RawCell[] @cells, UIntPtr @count, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_set_marks(SheetHandle @sheet, RawMark[] @marks, UIntPtr @count, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_set_least_confidence(SheetHandle @sheet, double @confidence, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_add_column(SheetHandle @sheet, Str @grid, uint @row, uint @column, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_edit(SheetHandle @sheet, RawCell[] @cells, UIntPtr @count, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_reject(SheetHandle @sheet, uint @row, uint @column, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_choose_columns(SheetHandle @sheet, uint @column, uint[] @chosen, UIntPtr @count, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_apply(SheetHandle @sheet, uint @column, ProgramHandle @program, RawCell[] @like, UIntPtr @count, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_undo(SheetHandle @sheet, out int @is_done, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_redo(SheetHandle @sheet, out int @is_done, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_learn(SheetHandle @sheet, CancelHandle @cancel, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_save(SheetHandle @sheet, out StringHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_load(SheetHandle @sheet, Str @state, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern void nsps_sheet_free(IntPtr @sheet);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_findings(SheetHandle @sheet, out ListHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_report(SheetHandle @sheet, uint @column, out RawReport @report, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_notes(SheetHandle @sheet, uint @column, UIntPtr @most, CancelHandle @cancel, out ListHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_cells(SheetHandle @sheet, RawArea[] @area, out ListHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_changes(SheetHandle @sheet, RawArea[] @area, out ListHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_formulas(SheetHandle @sheet, uint @column, uint @flags, CancelHandle @cancel, out ListHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_origins(SheetHandle @sheet, uint @row, uint @column, CancelHandle @cancel, out ListHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_program(SheetHandle @sheet, uint @column, out ProgramHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_sheet_filler(SheetHandle @sheet, uint @column, out FillerHandle @out, out ErrorHandle @error);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern long nsps_sheet_filler_row(SheetHandle @sheet, uint @column, uint @row);
        [DllImport(Library, CallingConvention = Cdecl)] public static extern Status nsps_guard_cells(Str[] @examples, UIntPtr @example_count, Str[] @cells, UIntPtr @count, [Out] byte[] @marks, out ErrorHandle @error);
    }
}
