using System;
using System.Runtime.InteropServices;

namespace Nsps
{
    // size_t is UIntPtr and every call is Cdecl, so that these are right in a 32-bit process too.
    [StructLayout(LayoutKind.Sequential)]
    internal struct Str
    {
        public IntPtr Pointer;
        public UIntPtr Length;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct RawColumn
    {
        public IntPtr Offsets;
        public IntPtr Bytes;
        public UIntPtr BytesLength;
        public IntPtr Validity;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct RawDoubt
    {
        public double Score;
        public UIntPtr Row;
        public Reason Reason;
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

    /// <summary>The calls of nsps.h.</summary>
    internal static partial class Native
    {
        public const string Library = "nsps";

        static Native() => NativeLoader.BeforeFirstCall();

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr nsps_version();

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern uint nsps_version_number();

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern int nsps_device_available(Device device);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr nsps_error_message(ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern int nsps_error_example(ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Str nsps_string_view(StringHandle text);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_model_load(
            byte[] path, Device device, out ModelHandle model, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern OptionsHandle nsps_options_new();

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_options_set_model(
            OptionsHandle options, ModelHandle model, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_options_set_strategy(
            OptionsHandle options, Strategy strategy, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_options_set_samples(
            OptionsHandle options, uint samples, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_options_set_seed(OptionsHandle options, ulong seed, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_options_set_timeout_ms(
            OptionsHandle options, uint milliseconds, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_synthesizer_new(
            OptionsHandle options, out SynthesizerHandle made, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_synthesizer_add_example(
            SynthesizerHandle self, Str[] cells, UIntPtr count, Str output, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_synthesizer_replace_example(
            SynthesizerHandle self, UIntPtr index, Str[] cells, UIntPtr count, Str output, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_synthesizer_remove_example(
            SynthesizerHandle self, UIntPtr index, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern UIntPtr nsps_synthesizer_example_count(SynthesizerHandle self);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_synthesizer_add_input(
            SynthesizerHandle self, Str[] cells, UIntPtr count, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_synthesize(
            SynthesizerHandle self, CancelHandle cancel, out ProgramHandle program, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_synthesizer_rank(
            SynthesizerHandle self, UIntPtr most, CancelHandle cancel, out RankingHandle ranking,
            out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_synthesizer_doubts(
            SynthesizerHandle self, RankingHandle ranking, CancelHandle cancel, [Out] RawDoubt[] doubts,
            UIntPtr capacity, out UIntPtr count, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern CancelHandle nsps_cancel_new();

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void nsps_cancel_request(CancelHandle cancel);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern int nsps_program_reads(ProgramHandle self, UIntPtr index);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Str nsps_program_name(ProgramHandle self, UIntPtr index);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_program_with_names(
            ProgramHandle self, Str[] names, UIntPtr count, Str output, out ProgramHandle named, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_program_origins(
            ProgramHandle self, Str[] cells, UIntPtr count, [Out] RawOrigin[] origins, UIntPtr capacity,
            out UIntPtr total, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_synthesizer_formula(
            SynthesizerHandle self, ProgramHandle program, Str[] references, UIntPtr count, CancelHandle cancel,
            out StringHandle text, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern UIntPtr nsps_ranking_count(RankingHandle self);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern double nsps_ranking_probability(RankingHandle self, UIntPtr index);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern double nsps_ranking_confidence(RankingHandle self);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern UIntPtr nsps_ranking_exceptions(
            RankingHandle self, [Out] UIntPtr[] examples, UIntPtr capacity);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_ranking_expected(
            RankingHandle self, UIntPtr example, out StringHandle text, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_ranking_program(
            RankingHandle self, UIntPtr index, out ProgramHandle program, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_program_run(
            ProgramHandle self, Str[] cells, UIntPtr count, out StringHandle output, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_program_run_batch(
            ProgramHandle self, RawColumn[] columns, UIntPtr count, UIntPtr rows, out BatchHandle batch,
            out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern UIntPtr nsps_program_columns(ProgramHandle self);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_program_describe(
            ProgramHandle self, out StringHandle text, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_program_to_text(
            ProgramHandle self, out StringHandle text, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern Status nsps_program_from_text(Str text, out ProgramHandle program, out ErrorHandle error);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern RawColumn nsps_batch_column(BatchHandle self);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr nsps_batch_statuses(BatchHandle self);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void nsps_error_free(IntPtr handle);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void nsps_string_free(IntPtr handle);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void nsps_model_free(IntPtr handle);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void nsps_options_free(IntPtr handle);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void nsps_synthesizer_free(IntPtr handle);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void nsps_cancel_free(IntPtr handle);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void nsps_ranking_free(IntPtr handle);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void nsps_program_free(IntPtr handle);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
        public static extern void nsps_batch_free(IntPtr handle);
    }
}
