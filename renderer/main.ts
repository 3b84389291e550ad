import { createPinia } from 'pinia'
import { createApp } from 'vue'
import App from './App.vue'
import { showError } from './ui/notices.ts'
import './ui/base.css'

const app = createApp(App).use(createPinia())
app.config.errorHandler = (error) => showError(error)
window.addEventListener('unhandledrejection', (event) => showError(event.reason))
app.mount('#app')
