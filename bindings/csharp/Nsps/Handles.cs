using System;
using System.Runtime.InteropServices;

namespace Nsps
{
    internal abstract class Handle : SafeHandle
    {
        private readonly Action<IntPtr> free;

        protected Handle(Action<IntPtr> free) : base(IntPtr.Zero, true) => this.free = free;

        public override bool IsInvalid => handle == IntPtr.Zero;

        protected override bool ReleaseHandle()
        {
            free(handle);
            return true;
        }
    }

    internal sealed class ErrorHandle : Handle
    {
        public ErrorHandle() : base(Native.nsps_error_free) { }
    }

    internal sealed class StringHandle : Handle
    {
        public StringHandle() : base(Native.nsps_string_free) { }
    }

    internal sealed class ModelHandle : Handle
    {
        public ModelHandle() : base(Native.nsps_model_free) { }
    }

    internal sealed class OptionsHandle : Handle
    {
        public OptionsHandle() : base(Native.nsps_options_free) { }
    }

    internal sealed class SynthesizerHandle : Handle
    {
        public SynthesizerHandle() : base(Native.nsps_synthesizer_free) { }
    }

    internal sealed class CancelHandle : Handle
    {
        public CancelHandle() : base(Native.nsps_cancel_free) { }
    }

    internal sealed class RankingHandle : Handle
    {
        public RankingHandle() : base(Native.nsps_ranking_free) { }
    }

    internal sealed class ProgramHandle : Handle
    {
        public ProgramHandle() : base(Native.nsps_program_free) { }
    }

    internal sealed class TableHandle : Handle
    {
        public TableHandle() : base(Native.nsps_table_free) { }
    }

    internal sealed class FillerHandle : Handle
    {
        public FillerHandle() : base(Native.nsps_filler_free) { }
    }

    internal sealed class BatchHandle : Handle
    {
        public BatchHandle() : base(Native.nsps_batch_free) { }
    }
}
