import { useEffect, useState } from 'preact/hooks';

export interface Toast {
  text: string;
  isError?: boolean;
}

export function useToast(): [Toast | undefined, (toast: Toast) => void] {
  const [toast, setToast] = useState<Toast>();
  useEffect(() => {
    const timer = toast && setTimeout(() => setToast(undefined), toast.isError ? 8000 : 3000);
    return () => clearTimeout(timer);
  }, [toast]);
  return [toast, setToast];
}
