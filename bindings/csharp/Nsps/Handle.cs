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
}
