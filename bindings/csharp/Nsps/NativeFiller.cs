using System;
using System.Runtime.InteropServices;

namespace Nsps
{
    // The calls of nsps.h for tables and fillers.
    internal static partial class Native
    {
        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_table_new(
            Str[] names, UIntPtr columns, Str[] cells, UIntPtr rows, out TableHandle table, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern UIntPtr nsps_table_rows(TableHandle table);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern UIntPtr nsps_table_columns(TableHandle table);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void nsps_table_free(IntPtr handle);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern int nsps_program_needs_table(ProgramHandle program);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern int nsps_program_reads_other_rows(ProgramHandle program);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_program_run_table(
            ProgramHandle program, TableHandle table, Str[] names, IntPtr[] others, UIntPtr count, CancelHandle cancel,
            out BatchHandle batch, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_new(
            OptionsHandle options, TableHandle table, out FillerHandle filler, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_add_table(
            FillerHandle filler, Str name, TableHandle other, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_replace_table(
            FillerHandle filler, TableHandle table, long[] moves, UIntPtr count, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_set_output(
            FillerHandle filler, UIntPtr row, Str output, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_reject(
            FillerHandle filler, UIntPtr row, Str output, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_clear_output(FillerHandle filler, UIntPtr row, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_program_unfamiliar_column(
            ProgramHandle program, Str[] cells, UIntPtr count, out long column, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_allow_context(FillerHandle filler, int isAllowed, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_set_name(FillerHandle filler, Str name, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_choose_columns(
            FillerHandle filler, UIntPtr[] columns, UIntPtr count, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_learn(FillerHandle filler, CancelHandle cancel, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_save(FillerHandle filler, out StringHandle text, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_load(FillerHandle filler, Str state, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern UIntPtr nsps_filler_rows(FillerHandle filler);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_cell(
            FillerHandle filler, UIntPtr row, UIntPtr column, out StringHandle text, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_output(
            FillerHandle filler, UIntPtr row, out StringHandle text, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_outputs(
            FillerHandle filler, out BatchHandle batch, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern double nsps_filler_confidence(FillerHandle filler);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern long nsps_filler_question(FillerHandle filler);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Standing nsps_filler_standing(FillerHandle filler);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_advice(FillerHandle filler, out StringHandle text, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_complete(
            FillerHandle filler, UIntPtr row, Str prefix, CancelHandle cancel, out StringHandle text, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_alternative(
            FillerHandle filler, UIntPtr row, UIntPtr index, out double share, out StringHandle text, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_typed_rows(
            FillerHandle filler, [Out] UIntPtr[] rows, UIntPtr capacity, out UIntPtr total, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_changed_rows(
            FillerHandle filler, [Out] UIntPtr[] rows, UIntPtr capacity, out UIntPtr total, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_exceptions(
            FillerHandle filler, [Out] UIntPtr[] rows, UIntPtr capacity, out UIntPtr total, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_expected(
            FillerHandle filler, UIntPtr row, out StringHandle text, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_doubts(
            FillerHandle filler, CancelHandle cancel, [Out] RawDoubt[] doubts, UIntPtr capacity, out UIntPtr count,
            out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_origins(
            FillerHandle filler, UIntPtr row, [Out] RawOrigin[] origins, UIntPtr capacity, out UIntPtr total,
            out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_formula(
            FillerHandle filler, Str[] threeForEachPlace, UIntPtr count, FormulaOptions flags, CancelHandle cancel, out int isArray,
            out StringHandle text, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_filler_program(
            FillerHandle filler, out ProgramHandle program, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void nsps_filler_free(IntPtr handle);
    }
}
